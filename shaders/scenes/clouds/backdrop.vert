#include "light.glsl"
attribute vec2 a_position;
uniform vec2 u_resolution;
varying vec3 v_zenith, v_middle, v_horizon, v_glow;
varying vec4 v_place; // the way from the sun, the height over the sill, and a star's least size
varying vec2 v_light; // the stars, and the sun's glare
varying vec2 v_point;

void main()
{
    Palette now = palette();
    v_zenith = now.zenith;
    v_middle = now.middle;
    v_horizon = now.horizon;
    v_glow = now.glow;
    vec2 point = window_point(a_position);
    float side = min(u_screen.x, u_screen.y);
    v_place = vec4(point - sun_on_glass(), point.y - SILL, 1.3 / min(u_resolution.x, u_resolution.y));
    v_light = vec2(darkness() * darkness() * (0.7 - 0.25 * moonlight()),
                   smoothstep(-1.5, 3.0, sun_place().x));
    v_point = a_position * u_screen / side;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
