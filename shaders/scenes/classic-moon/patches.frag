// A tile of broad patches: smoothed noise, blended between its cells.
#include "lib/noise.glsl"
varying vec2 v_uv;

const float CELLS = 11.0;
const float SEED = 3.0;
const float CONTRAST = 1.4;

void main()
{
    vec2 p = v_uv * CELLS;
    vec2 cell = floor(p);
    vec4 corners = vec4(noise_smoothed(cell, CELLS, SEED),
                        noise_smoothed(cell + vec2(1.0, 0.0), CELLS, SEED),
                        noise_smoothed(cell + vec2(0.0, 1.0), CELLS, SEED),
                        noise_smoothed(cell + vec2(1.0, 1.0), CELLS, SEED));
    float value = blend_corners(corners, ease_hermite(fract(p)));
    gl_FragColor = vec4(0.5 + (value - 0.5) * CONTRAST);
}
