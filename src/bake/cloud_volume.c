/* Noise in three dimensions, folded into one tile. A step in z is a shift across the tile, so the
 * noise repeats in every direction, and a GPU without 3D textures gets two slices from one read.
 * shaders/lib/sky/volume.glsl unfolds it. */
#include "bake/noise.h"
#include "bake/recipes.h"

/* Of all shifts, this keeps the repeats about farthest apart: 110 texels. */
enum { SIDE = 1024, SHIFT_X = 17, SHIFT_Y = 111 };

static const double DEVIATION = 0.15;

static float *voxel(const struct canvas *canvas, int x, int y, int z)
{
    return &canvas->samples[((y + SHIFT_Y * z) & (SIDE - 1)) * SIDE +
                            ((x + SHIFT_X * z) & (SIDE - 1))];
}

static void add_ball(struct canvas *canvas, const double centre[3], double radius)
{
    int reach = (int)radius + 1;
    for (int z = (int)centre[2] - reach; z <= (int)centre[2] + reach; z++) {
        for (int y = (int)centre[1] - reach; y <= (int)centre[1] + reach; y++) {
            double across = (y - centre[1]) * (y - centre[1]) + (z - centre[2]) * (z - centre[2]);
            for (int x = (int)centre[0] - reach; x <= (int)centre[0] + reach; x++) {
                float depth = (float)(radius * radius - across - (x - centre[0]) * (x - centre[0]));
                float *sample = voxel(canvas, x, y, z);
                *sample = MAX(*sample, depth);
            }
        }
    }
}

/* Round heaps of unequal sizes, with creases between them. */
static struct canvas billows(double spacing, uint32_t seed)
{
    struct canvas canvas = canvas_create((struct size){SIDE, SIDE});
    int count = (int)(SIDE * SIDE / (spacing * spacing * spacing));
    for (int i = 0; i < count; i++) {
        double centre[3] = {SIDE * hash_unit(i, 0, seed), SIDE * hash_unit(i, 1, seed),
                            hash_unit(i, 2, seed)};
        add_ball(&canvas, centre, spacing * (1.05 + 0.12 * hash_unit(i, 3, seed)));
    }
    canvas_standardise(&canvas, 0, 1);
    return canvas;
}

static struct canvas blurred_noise(int radius, uint32_t seed)
{
    struct canvas flat = canvas_create((struct size){SIDE, SIDE});
    for (int i = 0; i < canvas_count(&flat); i++)
        flat.samples[i] = (float)(hash_unit(i, 0, seed) - 0.5);
    canvas_blur(&flat, radius);
    struct canvas canvas = canvas_create(flat.size);
    for (int z = -3 * radius; z <= 3 * radius; z++) {
        double bell = 1 - z * z / (9.0 * radius * radius + 3);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++)
                *voxel(&canvas, x, y, 0) += (float)(bell * bell * bell) * *voxel(&flat, x, y, z);
    }
    canvas_finish(&flat);
    canvas_standardise(&canvas, 0, 1);
    return canvas;
}

static void add_octave(struct canvas *sum, struct canvas octave, double weight)
{
    for (int i = 0; i < canvas_count(sum); i++)
        sum->samples[i] += (float)weight * octave.samples[i];
    canvas_finish(&octave);
}

/* Grey: a slice. Alpha: the next. */
int bake_cloud_volume(struct canvas channels[4])
{
    channels[0] = billows(22, 31);
    add_octave(&channels[0], billows(11, 32), 0.7);
    add_octave(&channels[0], billows(5.5, 33), 0.46);
    add_octave(&channels[0], blurred_noise(6, 34), 0.55);
    add_octave(&channels[0], blurred_noise(1, 35), 0.3);
    canvas_standardise(&channels[0], 0.52, DEVIATION);
    channels[1] = canvas_create(channels[0].size);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            *voxel(&channels[1], x, y, 0) = *voxel(&channels[0], x, y, 1);
    return 2;
}
