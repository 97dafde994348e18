/* A grey tile of soft flakes, scattered at random. Most are faint, so a shader that subtracts a
 * level from the tile is left with fewer and smaller flakes. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { SIDE = 512, CLUMPS = 3, REACH = 8 };
enum { SEED_X = 71, SEED_Y, SEED_BRIGHTNESS, SEED_SIZE };

/* From 1 at the centre to 0 at the radius, with no corner at either. */
static double clump(double x, double y, double radius)
{
    double inside = fmax(0, 1 - (x * x + y * y) / (radius * radius));
    return inside * inside;
}

/* A flake is a few clumps that have stuck together, so no two have the same outline. */
static double flake_at(int flake, double size, double x, double y)
{
    double radius = size * mix(0.7, 1.2, hash_unit(flake, 0, SEED_SIZE));
    double clear = 1;
    for (int i = 1; i <= CLUMPS; i++)
        clear *= 1 - 0.7 * clump(x + radius * (hash_unit(flake, i, SEED_X) - 0.5),
                                 y + radius * (hash_unit(flake, i, SEED_Y) - 0.5), radius);
    return 1 - clear;
}

/* `size` is a middling flake's radius, in texels. */
static struct canvas scatter(int count, double size)
{
    struct canvas canvas = canvas_create((struct size){SIDE, SIDE});
    for (int flake = count; flake < 2 * count; flake++) {
        int centre_x = (int)(SIDE * hash_unit(flake, 0, SEED_X));
        int centre_y = (int)(SIDE * hash_unit(flake, 0, SEED_Y));
        double rank = hash_unit(flake, 0, SEED_BRIGHTNESS);
        double brightness = mix(0.2, 1, rank * rank * rank * rank);
        for (int y = -REACH; y <= REACH; y++) {
            for (int x = -REACH; x <= REACH; x++) {
                float *sample = canvas_at(&canvas, centre_x + x, centre_y + y);
                *sample = fmaxf(*sample, (float)(brightness * flake_at(flake, size, x, y)));
            }
        }
    }
    return canvas;
}

/* They have as few texels as they can, because a screen shows the whole tile in every frame. */
int bake_flakes(struct canvas channels[4])
{
    channels[0] = scatter(11000, 1.25);
    return 1;
}
