// What is too fine for the grid: random numbers for each pixel, or FBM's finer octaves.
#include "grid.glsl"
#include "lib/noise.glsl"
varying vec2 v_uv;

const float CELLS = 2.0 * GRAIN_CELLS;
const float SEED = 60.0;

void main()
{
#if defined STAGE_WHITE
    gl_FragColor = vec4(hash2(v_uv * GRAIN_SIDE), 0.0, 1.0);
#elif defined STAGE_FBM
    gl_FragColor = vec4(fbm(v_uv * CELLS, CELLS, SEED, FINE_OCTAVES));
#else
    gl_FragColor = vec4(0.0);
#endif
}
