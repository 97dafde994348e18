#include "image/bands.h"

#include "base/memory.h"

/* A Pi's GPU keeps a texture in blocks of up to 8x8 pixels. Its driver copies a whole block at
 * once, but a part of one pixel by pixel. */
enum { BAND_ROWS = 8 };

struct band_level {
    struct size size;
    int first_row, row_count; /* of the band that is being gathered */
    uint8_t *rows;
    struct mipmap next; /* unless this level is the last */
};

void bands_init(struct bands *bands, struct size size, int channels, struct orientation orientation,
                bool has_mipmaps)
{
    *bands = (struct bands){.channels = channels, .orientation = orientation};
    bands->turned = xcalloc((size_t)BAND_ROWS * size.width, channels);
    for (;; size = mipmap_half(size)) {
        struct band_level *level = APPEND(bands->levels, bands->level_count);
        level->size = size;
        level->rows = xcalloc((size_t)BAND_ROWS * size.width, channels);
        if (!has_mipmaps || (size.width == 1 && size.height == 1))
            break;
        mipmap_init(&level->next, size, channels);
    }
}

void bands_finish(struct bands *bands)
{
    for (int i = 0; i < bands->level_count; i++) {
        free(bands->levels[i].rows);
        mipmap_finish(&bands->levels[i].next);
    }
    free(bands->levels);
    free(bands->turned);
    *bands = (struct bands){0};
}

static uint8_t *next_row(const struct bands *bands, const struct band_level *level)
{
    return level->rows + (size_t)level->row_count * level->size.width * bands->channels;
}

uint8_t *bands_next_row(const struct bands *bands)
{
    return next_row(bands, &bands->levels[0]);
}

/* Blocks are counted from the upright picture's first corner, where the last row may land. */
static bool is_band_whole(const struct band_level *level, struct orientation orientation)
{
    int rows_in = level->first_row + level->row_count;
    int rows_left = level->size.height - rows_in;
    bool is_reversed = orientation.transposes ? orientation.flips_across : orientation.flips_down;
    return !rows_left || (is_reversed ? rows_left : rows_in) % BAND_ROWS == 0;
}

static struct band turn_band(const struct bands *bands, int index)
{
    struct band_level *level = &bands->levels[index];
    struct rect part = {0, level->first_row, {level->size.width, level->row_count}};
    orientation_apply(bands->orientation, level->rows, part.size, bands->channels, bands->turned);
    level->first_row += level->row_count;
    level->row_count = 0;
    return (struct band){index, orientation_place(bands->orientation, part, level->size),
                         bands->turned};
}

static void widen(const uint8_t *from, int count, uint16_t *restrict to)
{
    for (int i = 0; i < count; i++)
        to[i] = from[i] << MIPMAP_FRACTION_BITS;
}

static void narrow(const uint16_t *from, int count, uint8_t *restrict to)
{
    for (int i = 0; i < count; i++)
        to[i] = (from[i] + (1 << (MIPMAP_FRACTION_BITS - 1))) >> MIPMAP_FRACTION_BITS;
}

void bands_add_row(struct bands *bands, void (*take)(const struct band *band, void *context),
                   void *context)
{
    struct band_level *level = bands->levels;
    if (bands->level_count > 1)
        widen(bands_next_row(bands), level->size.width * bands->channels,
              mipmap_next_source_row(&level->next));
    for (int i = 0; i < bands->level_count; i++, level++) {
        if (i > 0) {
            uint16_t only_pixel[4];
            uint16_t *row =
                i < bands->level_count - 1 ? mipmap_next_source_row(&level->next) : only_pixel;
            if (!mipmap_add_row(&level[-1].next, row))
                break;
            narrow(row, level->size.width * bands->channels, next_row(bands, level));
        }
        level->row_count++;
        if (is_band_whole(level, bands->orientation)) {
            struct band band = turn_band(bands, i);
            take(&band, context);
        }
    }
}
