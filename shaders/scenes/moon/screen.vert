#include "lib/geometry.glsl"
#include "lib/hash.glsl"

attribute vec2 a_position;
uniform float twinkle;
varying vec2 v_uv;
varying float v_flicker;

const float DEPTH = 0.1;

void main()
{
    // Each vertex has its own two waves, of a whole number of cycles so that the phase can wrap.
    vec4 chance = hash4(a_position * 100.0 + 300.5);
    vec2 turns = floor(vec2(5.0, 13.0) + vec2(5.0, 9.0) * chance.xy) * twinkle + chance.zw;
    v_flicker = DEPTH * (2.0 + unit_circle(turns.x).x + unit_circle(turns.y).x);
    v_uv = a_position * 0.5 + 0.5;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
