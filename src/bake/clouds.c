/* The tiles of the flat clouds in lib/sky/deck.frag and screen.frag, which users' scenes may use:
 * their broad shapes, and the billows along their edges. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { SHAPE_SIDE = 1024, DETAIL_SIDE = 1024 };

/* Every channel gets the same mean and spread, so that shaders need no constants of its own. */
static const double DEVIATION = 0.15;

/* Domes upon domes. Each octave is pushed about by noise, which hides the cells' straight walls. */
static double billows(double u, double v, int cells, int octaves, double gain, uint32_t seed)
{
    double sum = 0;
    double weight = 1;
    for (int octave = 0; octave < octaves; octave++) {
        uint32_t own = hash_mix(seed) + 3 * octave;
        double reach = 0.45 / cells;
        double distance =
            cell_distance(u + reach * gradient_noise(u, v, cells * 3 / 2, own),
                          v + reach * gradient_noise(u, v, cells * 3 / 2, own + 1), cells, own + 2);
        sum -= weight * distance * sqrt(distance);
        weight *= gain;
        cells = cells * 2 + 1;
    }
    return sum;
}

static double heaps(double u, double v)
{
    return billows(u, v, 8, 4, 0.46, 11) + 0.75 * fractal_noise(u, v, 6, 6, 0.6, 12);
}

static double weather(double u, double v)
{
    return billows(u, v, 13, 3, 0.5, 13) + 1.2 * fractal_noise(u, v, 7, 6, 0.62, 14);
}

/* Noise that is stretched along the wind and then bent. */
static double cirrus(double u, double v)
{
    double bent_u = u + 0.1 * fractal_noise(u, v, 3, 3, 0.45, 15);
    double bent_v = v + 0.13 * fractal_noise(u, v, 3, 4, 0.42, 16);
    return fractal_noise(bent_u + bent_v, 4 * bent_v - bent_u, 3, 6, 0.7, 17) +
           0.9 * fractal_noise(u, v, 3, 3, 0.5, 18);
}

/* The deck is seen at a slant, so a heap's flanks show above its base. A ray that goes `step`
 * further has also climbed, and heaps narrow with height: this is the densest that it meets. */
static struct canvas silhouette(const struct canvas *base)
{
    enum { STEPS = 60 };
    const double narrowing_at_top = 0.3;
    struct canvas seen = canvas_copy(base);
    for (int step = 1; step <= STEPS; step++) {
        double height = (double)step / STEPS;
        for (int y = 0; y < base->size.height; y++) {
            for (int x = 0; x < base->size.width; x++) {
                float level =
                    *canvas_at(base, x, y + step) - (float)(narrowing_at_top * height * height);
                *canvas_at(&seen, x, y) = fmaxf(*canvas_at(&seen, x, y), level);
            }
        }
    }
    return seen;
}

static double lumps(double u, double v)
{
    return billows(u, v, 24, 3, 0.6, 19);
}

/* Red: heaps of cloud, seen at a slant. Green: what feeds and starves them. Blue: cirrus. Alpha:
 * the heaps' bases. */
int bake_cloud_shape(struct canvas channels[4])
{
    channels[1] = canvas_paint(weather, SHAPE_SIDE, DEVIATION);
    channels[2] = canvas_paint(cirrus, SHAPE_SIDE, DEVIATION);
    channels[3] = canvas_paint(heaps, SHAPE_SIDE, DEVIATION);
    channels[0] = silhouette(&channels[3]);
    /* Without lumps of their own, the flanks would be streaks. */
    struct canvas lumpy = canvas_paint(lumps, SHAPE_SIDE, DEVIATION);
    for (int i = 0; i < canvas_count(&lumpy); i++) {
        float flank = channels[0].samples[i] - channels[3].samples[i];
        channels[0].samples[i] += (0.16F + fminf(flank, 0.15F)) * (lumpy.samples[i] - 0.5F) - 0.08F;
    }
    canvas_finish(&lumpy);
    return 4;
}

static double puffs(double u, double v)
{
    return billows(u, v, 9, 5, 0.62, 21) + 0.5 * fractal_noise(u, v, 11, 5, 0.75, 22);
}

/* The puffs lit from above: how far each point stands out over what lies between it and the light,
 * at several scales. */
static struct canvas relief(const struct canvas *height)
{
    struct canvas shade = canvas_create(height->size);
    struct canvas blurred = canvas_copy(height);
    for (int reach = 2; reach <= 16; reach *= 2) {
        canvas_blur(&blurred, reach / 2);
        for (int y = 0; y < height->size.height; y++)
            for (int x = 0; x < height->size.width; x++)
                *canvas_at(&shade, x, y) +=
                    *canvas_at(&blurred, x, y + reach / 2) - *canvas_at(&blurred, x, y - reach);
    }
    canvas_finish(&blurred);
    canvas_standardise(&shade, 0.5, DEVIATION);
    return shade;
}

/* Puts a soft floor under the hollows, so that none can cut a hole in a dense cloud. */
static void fill_hollows(struct canvas *puffs)
{
    const double lowest = 0.39, knee = 0.3, softness = 0.006;
    for (int i = 0; i < canvas_count(puffs); i++) {
        double excess = puffs->samples[i] - knee;
        puffs->samples[i] = (float)(lowest + (excess + sqrt(excess * excess + softness)) / 2);
    }
}

static void halve(struct canvas *canvas)
{
    struct canvas half = canvas_create(size_scaled(canvas->size, 0.5));
    for (int y = 0; y < half.size.height; y++)
        for (int x = 0; x < half.size.width; x++)
            *canvas_at(&half, x, y) = (float)canvas_sample(canvas, 2 * x + 0.5, 2 * y + 0.5);
    canvas_finish(canvas);
    *canvas = half;
}

/* Grey: puffs. Alpha: their relief. It is painted large, which smooths its creases, and then
 * halved, because every frame reads it several times over. */
int bake_cloud_detail(struct canvas channels[4])
{
    channels[0] = canvas_paint(puffs, DETAIL_SIDE, DEVIATION);
    channels[1] = relief(&channels[0]);
    fill_hollows(&channels[0]);
    halve(&channels[0]);
    halve(&channels[1]);
    return 2;
}
