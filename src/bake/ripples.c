/* A tile of water. Red and green are the slopes of the wind's ripples, across and along the view.
 * Blue is the distance from the nearest raindrop, which is white at the reach of its rings, and
 * alpha is the moment in a cycle at which that drop falls. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { SIDE = 256, DROPS = 12 /* along a side */ };
enum { SEED_WAVES = 520, SEED_X = 530, SEED_Y, SEED_MOMENT };

#define SLOPE_DEVIATION 0.15
#define RING_REACH 0.42 /* of a drop's cell */

static double height_at(double u, double v)
{
    return fractal_noise(u, v, 16, 3, 0.5, SEED_WAVES);
}

static double slope_across(double u, double v)
{
    return height_at(u + 0.5 / SIDE, v) - height_at(u, v);
}

static double slope_along(double u, double v)
{
    return height_at(u, v + 0.5 / SIDE) - height_at(u, v);
}

int bake_ripples(struct canvas channels[4])
{
    channels[0] = canvas_paint(slope_across, SIDE, SLOPE_DEVIATION);
    channels[1] = canvas_paint(slope_along, SIDE, SLOPE_DEVIATION);
    channels[2] = canvas_create(channels[0].size);
    channels[3] = canvas_create(channels[0].size);
    for (int y = 0; y < SIDE; y++) {
        int row = y * DROPS / SIDE;
        double down = (y + 0.5) * DROPS / SIDE - row - 0.5;
        for (int x = 0; x < SIDE; x++) {
            /* Each row of cells is shifted, so that the drops do not fall in columns. */
            double along = wrap((x + 0.5) / SIDE + hash_unit(0, row, SEED_X), 1) * DROPS;
            int column = (int)along;
            double across = along - column - 0.5;
            double reach = RING_REACH * mix(0.7, 1, hash_unit(column, row, SEED_Y));
            *canvas_at(&channels[2], x, y) =
                (float)fmin(sqrt(across * across + down * down) / reach, 1);
            *canvas_at(&channels[3], x, y) = (float)hash_unit(column, row, SEED_MOMENT);
        }
    }
    return 4;
}
