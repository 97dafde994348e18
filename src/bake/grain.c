#include "bake/grain.h"

#include "bake/noise.h"
#include "base/util.h"

enum { SIDE = 512, CELLS = 48, SEED = 31, FAR_OFF = SIDE << 12 };

static const double SAMPLES_PER_UNIT = 0.7 * SIDE / CELLS;
static const double TO_UNIT_DEVIATION = 4.0;

/* The last row and column repeat the first. */
static float tile[SIDE + 1][SIDE + 1];

static void paint_tile(void)
{
    for (int y = 0; y <= SIDE; y++) {
        for (int x = 0; x <= SIDE; x++) {
            double u = (double)x / SIDE;
            double v = (double)y / SIDE;
            /* A second, slanted lattice hides the first one's axes. */
            tile[y][x] = (float)(TO_UNIT_DEVIATION *
                                 (gradient_noise(u, v, CELLS, SEED) +
                                  gradient_noise(u + v, u - v, CELLS * 2 / 3, SEED + 1)));
        }
    }
}

double grain(double x, double y)
{
    if (tile[0][0] == 0)
        paint_tile();
    x = x * SAMPLES_PER_UNIT + FAR_OFF;
    y = y * SAMPLES_PER_UNIT + FAR_OFF;
    unsigned left = (unsigned)x;
    unsigned top = (unsigned)y;
    const float *upper = &tile[top % SIDE][left % SIDE];
    const float *lower = &tile[top % SIDE + 1][left % SIDE];
    return mix(mix(upper[0], upper[1], x - left), mix(lower[0], lower[1], x - left), y - top);
}

double grain_octaves(double x, double y, double size, int octaves, double gain)
{
    double sum = 0;
    double weight = 1;
    x /= size;
    y /= size;
    for (int octave = 0; octave < octaves; octave++) {
        sum += weight * grain(x, y);
        weight *= gain;
        double turned = 1.6 * x - 1.2 * y + 17.3;
        y = 1.2 * x + 1.6 * y + 5.9;
        x = turned;
    }
    return sum;
}
