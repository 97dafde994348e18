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
    {1.7, -11.5, -4.6, 9, 0},
    {2.7, -8.6, -2.9, 11, 0.1},
    {4.0, -6.4, -1.5, 13, 0.3},
    {5.8, -4.8, -0.4, 15, 0.5},
    {8.2, -3.6, 0.6, 16, 0.6},
    {11.5, -2.6, 1.4, 18, 0.7},
    {16.0, -1.7, 2.2, 20, 0.9},
    {22.0, -0.9, 2.7, 22, 1},
    {30.0, 0.0, 2.6, 26, 1},
    /* A lake's headlands, its far shore, and the mountains beyond that. */
    {2.2, -4.2, 2.6, 8, 0.2},
    {3.4, -2.6, 3.0, 11, 0.4},
    {5.0, 0.1, 0.7, 23, 0.1},
    {6.5, -2.2, 4.2, 12, 0.8},
    {10.5, -1.8, 4.7, 14, 1},
    {18.0, -0.6, 3.8, 19, 1},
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
            double height = 1.05 * outline(ridge, (double)x / BEARINGS, SEED + 1000 * row);
            const double codes[] = {
                0.5 + 0.5 * height / sqrt(0.6 + height * height), 0.8 + 4 * radians(ridge->lowest),
                8 * radians(ridge->highest - ridge->lowest), log2(ridge->kilometres) / 5};
            for (int i = 0; i < 4; i++)
                *canvas_at(&channels[i], x, ROWS - 1 - row) = (float)codes[i];
        }
    }
    return 4;
}
