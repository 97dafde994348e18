/* The ridges of the landscapes `hills` and `lake`. Each has a row that goes once round the horizon,
 * from the nearest to the farthest. shaders/scenes/clouds/land/ridges.glsl decodes the channels. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { BEARINGS = 2048, ROWS = 16, SEED = 410 };

struct ridge {
    double kilometres;
    double lowest, highest; /* the altitudes of its crest, in degrees */
    int summits;            /* about how many there are, all round */
    double craggedness;     /* from 0 for round tops to 1 for peaks */
};

static const struct ridge ridges[] = {
    /* Hills, from a summit among them. */
    {1.3, -10.5, -4.2, 9, 0},
    {2.3, -7.6, -3.0, 12, 0},
    {3.4, -5.4, -1.7, 14, 0.1},
    {5.0, -3.8, -0.7, 17, 0.2},
    {7.2, -2.6, 0.2, 19, 0.3},
    {10.5, -1.6, 0.8, 22, 0.4},
    {15.0, -0.9, 1.4, 24, 0.6},
    {21.0, -0.3, 1.8, 26, 0.7},
    {30.0, 0.1, 2.0, 28, 0.8},
    /* A lake's islands and headlands, its far shore, and the hills beyond that. */
    {0.95, -3.6, 1.3, 13, 0},
    {1.8, -1.8, 1.6, 17, 0},
    {3.2, 0.1, 0.9, 23, 0.1},
    {6.5, -0.8, 2.2, 14, 0.3},
    {12.0, -0.6, 2.7, 17, 0.6},
    {22.0, -0.2, 2.7, 21, 0.8},
};

/* About -1 to 1. */
static double outline(const struct ridge *ridge, double turn, uint32_t seed)
{
    double sum = 0;
    double weight = 1.5;
    for (int cells = ridge->summits; cells < BEARINGS / 3; cells = 2 * cells + 1) {
        double swell = gradient_noise(turn, 0.37 / cells, cells, seed + cells);
        double peak = 0.4 - 2 * sqrt(swell * swell + 0.0006);
        sum += weight * mix(swell, peak, cells == ridge->summits ? 0 : 0.7 * ridge->craggedness);
        weight *= mix(0.38, 0.48, ridge->craggedness);
    }
    return sum;
}

int bake_ridges(struct canvas channels[4])
{
    for (int i = 0; i < 4; i++)
        channels[i] = canvas_create((struct size){BEARINGS, ROWS});
    for (int row = 0; row < COUNT(ridges); row++) {
        const struct ridge *ridge = &ridges[row];
        for (int x = 0; x < BEARINGS; x++) {
            double height = 1.3 * outline(ridge, (double)x / BEARINGS, SEED + 1000 * row);
            const double codes[] = {
                0.5 + 0.5 * height / sqrt(0.6 + height * height), 0.8 + 4 * radians(ridge->lowest),
                8 * radians(ridge->highest - ridge->lowest), log2(ridge->kilometres) / 5};
            for (int i = 0; i < 4; i++)
                *canvas_at(&channels[i], x, ROWS - 1 - row) = (float)codes[i];
        }
    }
    return 4;
}
