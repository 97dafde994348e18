// One texel for each squircle: its colour, and in alpha how far it has swollen. Each has a random
// hue that turns at its own rate, and waves of noise pass through, lighting and swelling them.
#include "grid.glsl"
#include "lib/colour.glsl"
#include "lib/geometry.glsl"
#include "lib/noise.glsl"
uniform float turn, swell, saturation, hue, spread;
varying vec2 v_uv;

const float WAVE_CELLS = 16.0, WAVE_SEED = 1.0;
const float FASTEST_TURNS = 4.0;
const float DIMMEST = 0.45, BRIGHTEST = 0.92;

// Swings to and fro across the range of hues. Whole turns keep it in step when the phase wraps.
float hue_of(vec2 random)
{
    float turns = 1.0 + floor(random.y * FASTEST_TURNS);
    float swing = 2.0 * abs(fract(random.x + turn * turns) - 0.5) - 0.5;
    return hue / 360.0 + spread * swing;
}

void main()
{
    vec2 random = hash2(v_uv * GRID_SIDE);
    float wave = noise_hermite(v_uv * WAVE_CELLS + vec2(0.0, swell), WAVE_CELLS, WAVE_SEED);
    vec3 colour = hsv_to_rgb(vec3(hue_of(random), saturation, mix(DIMMEST, BRIGHTEST, wave)));
    gl_FragColor = vec4(colour, wave);
}
