#include "light.glsl"
attribute vec2 a_position;
varying vec3 v_zenith, v_horizon, v_glow;
varying vec2 v_source, v_glass;

void main()
{
    Light light = scene_light();
    v_zenith = light.zenith;
    v_horizon = light.horizon;
    v_glow = light.glow;
    v_source = light.source;
    v_glass = window_point(a_position);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
