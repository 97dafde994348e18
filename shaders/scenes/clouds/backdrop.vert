// The view, and the moon's place in it. The moon is drawn round wherever it is, as the eye sees it.
#define PHASE_REAL
#include "lib/sky/moon.vert"
#include "view.glsl"
attribute vec2 a_position;
uniform vec2 u_resolution;
uniform float size;
varying vec2 v_uv;

const float MOON_RADIUS = 0.00452; // in radians, at its mean distance

void main()
{
    open_window();
    face_compass();
    vec3 centre = position_of(moon);
    vec3 zenithward = position_of(moon + vec3(0.0, 0.01, 0.0) - 0.01 * moon.y * moon);
    vec2 up = normalize((zenithward.xy - centre.xy) * glass + vec2(0.0, 1e-7));
    vec2 offset = (a_position - centre.xy) * glass;
    float radius = MOON_RADIUS * moon_scale() * size;
    offset = vec2(offset.x * up.y - offset.y * up.x, dot(offset, up)) / radius;
    bool is_shown = light_choice == LIGHT_REAL && centre.z > 0.05;
    moon_setup(is_shown ? offset : vec2(1000.0), 2.0 * glass.y / (u_resolution.y * radius));
    v_uv = 0.5 + 0.5 * a_position;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
