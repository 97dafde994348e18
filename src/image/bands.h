/* Gathers a picture's rows, and those of its mipmaps, into upright bands for a GPU. */
#pragma once

#include "image/mipmap.h"
#include "image/orientation.h"

struct band {
    int level;
    struct rect place; /* in that level, once it is upright */
    const uint8_t *pixels;
};

struct bands {
    struct band_level *levels;
    int level_count, channels;
    struct orientation orientation;
    uint8_t *turned;
};

/* `size` is the picture's as it is stored. */
void bands_init(struct bands *bands, struct size size, int channels, struct orientation orientation,
                bool has_mipmaps);
void bands_finish(struct bands *bands);
/* Where the picture's next row is to be written. */
uint8_t *bands_next_row(const struct bands *bands);
/* Takes that row in, and hands over each band that it completes. */
void bands_add_row(struct bands *bands, void (*take)(const struct band *band, void *context),
                   void *context);
