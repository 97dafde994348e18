// The size of the passes `values` and `corners`, which have a texel for each cell.
const float GRID_SIDE = 64.0;

// The size of the pass `grain`, and how many cells it spans when it holds FBM's finer octaves.
const float GRAIN_SIDE = 1024.0;
const float GRAIN_CELLS = 8.0;

// FBM is six octaves. The first is the quintic stage, and the rest are baked.
const int FINE_OCTAVES = 5;
const float FINE_WEIGHT = 31.0 / 63.0;

// A random value that rises and falls between 0 and 1, from a random start at a random rate. The
// rate is a whole number, which keeps it in step when the phase wraps.
float swinging_value(vec2 random, float phase)
{
    const float SLOWEST = 2.0, RATES = 4.0;
    return abs(2.0 * fract(random.x + phase * floor(SLOWEST + RATES * random.y)) - 1.0);
}
