/* Textures of plain randomness, and of one tone. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { RANDOM_SIDE = 256, DITHER_SIDE = 64, CROWDING_REACH = 6 };

/* Four independent channels of white noise. */
int bake_random(struct canvas channels[4])
{
    for (int c = 0; c < 4; c++) {
        channels[c] = canvas_create((struct size){RANDOM_SIDE, RANDOM_SIDE});
        for (int y = 0; y < RANDOM_SIDE; y++)
            for (int x = 0; x < RANDOM_SIDE; x++)
                *canvas_at(&channels[c], x, y) = (float)(floor(hash_unit(x, y, c) * 256) / 255);
    }
    return 4;
}

/* For iChannel0 to 3. Shaders from Shadertoy get two layers of 3D noise from one read, counting on
 * green being red moved by (37, 17), and likewise alpha blue. */
int bake_noise(struct canvas channels[4])
{
    bake_random(channels);
    for (int c = 0; c < 4; c += 2)
        for (int y = 0; y < RANDOM_SIDE; y++)
            for (int x = 0; x < RANDOM_SIDE; x++)
                *canvas_at(&channels[c + 1], x, y) = *canvas_at(&channels[c], x - 37, y - 17);
    return 4;
}

int bake_black(struct canvas channels[4])
{
    channels[0] = canvas_create((struct size){1, 1});
    return 1;
}

int bake_grey(struct canvas channels[4])
{
    bake_black(channels);
    channels[0].samples[0] = 0.5F;
    return 1;
}

static void crowd(struct canvas *crowding, int x, int y)
{
    for (int j = -CROWDING_REACH; j <= CROWDING_REACH; j++) {
        for (int i = -CROWDING_REACH; i <= CROWDING_REACH; i++) {
            double falloff = 1 / (1 + (i * i + j * j) / 12.0);
            *canvas_at(crowding, x + i, y + j) += (float)(falloff * falloff * falloff * falloff);
        }
    }
    *canvas_at(crowding, x, y) = INFINITY;
}

/* Blue noise, whose grain is too fine to see. Each level in turn goes to the texel that is least
 * crowded by lower ones: the "void" half of Ulichney's void-and-cluster method. */
int bake_dither(struct canvas channels[4])
{
    channels[0] = canvas_create((struct size){DITHER_SIDE, DITHER_SIDE});
    struct canvas crowding = canvas_copy(&channels[0]);
    int count = canvas_count(&crowding);
    for (int i = 0; i < count; i++)
        crowding.samples[i] = (float)(hash_unit(i, 0, 7) * 0.02);
    for (int rank = 0; rank < count; rank++) {
        int emptiest = 0;
        for (int i = 1; i < count; i++)
            if (crowding.samples[i] < crowding.samples[emptiest])
                emptiest = i;
        channels[0].samples[emptiest] = (float)(floor(256.0 * rank / count) / 255);
        crowd(&crowding, emptiest % DITHER_SIDE, emptiest / DITHER_SIDE);
    }
    canvas_finish(&crowding);
    return 1;
}
