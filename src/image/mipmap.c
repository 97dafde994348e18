#include "image/mipmap.h"

#include "base/memory.h"

enum { TAPS = 3, WEIGHT_BITS = 16, WHOLE = 1 << WEIGHT_BITS };

/* The source's pixels that one of the mipmap's covers along a side, and the share of each. */
struct taps {
    int index[TAPS];
    uint32_t weight[TAPS];
};

void mipmap_init(struct mipmap *mipmap, struct size source, int channels)
{
    *mipmap = (struct mipmap){.source = source, .size = mipmap_half(source), .channels = channels};
    mipmap->rows = xcalloc((size_t)(TAPS + 1) * source.width * channels, sizeof *mipmap->rows);
}

void mipmap_finish(struct mipmap *mipmap)
{
    free(mipmap->rows);
    mipmap->rows = NULL;
}

static uint16_t *kept_row(const struct mipmap *mipmap, int slot)
{
    return mipmap->rows + (size_t)slot * mipmap->source.width * mipmap->channels;
}

uint16_t *mipmap_next_source_row(const struct mipmap *mipmap)
{
    return kept_row(mipmap, mipmap->rows_in % TAPS);
}

static inline struct taps taps_of(int index, int source_length)
{
    int first = 2 * index;
    if (source_length == 1)
        return (struct taps){.weight = {WHOLE}};
    if (source_length % 2 == 0)
        return (struct taps){{first, first + 1, first + 1}, {WHOLE / 2, WHOLE / 2}};
    uint32_t before = (uint32_t)(source_length / 2 - index) * WHOLE / source_length;
    uint32_t after = (uint32_t)(index + 1) * WHOLE / source_length;
    return (struct taps){{first, first + 1, first + 2}, {before, WHOLE - before - after, after}};
}

static inline uint16_t weigh(struct taps taps, uint16_t first, uint16_t second, uint16_t third)
{
    return (taps.weight[0] * first + taps.weight[1] * second + taps.weight[2] * third +
            WHOLE / 2) >>
           WEIGHT_BITS;
}

static void reduce_by_areas(const struct mipmap *mipmap, struct taps down,
                            const uint16_t *from[TAPS], uint16_t *restrict to)
{
    int channels = mipmap->channels;
    uint16_t *restrict mean = kept_row(mipmap, TAPS);
    for (int i = 0; i < mipmap->source.width * channels; i++)
        mean[i] = weigh(down, from[0][i], from[1][i], from[2][i]);
    for (int x = 0; x < mipmap->size.width; x++) {
        struct taps across = taps_of(x, mipmap->source.width);
        for (int c = 0; c < channels; c++)
            *to++ =
                weigh(across, mean[across.index[0] * channels + c],
                      mean[across.index[1] * channels + c], mean[across.index[2] * channels + c]);
    }
}

/* The same for even sides. With a constant for `channels`, it compiles to vector instructions. */
static inline void reduce_by_fours(const uint16_t *upper, const uint16_t *lower, ptrdiff_t width,
                                   int channels, uint16_t *restrict to)
{
    for (ptrdiff_t x = 0; x < width; x++) {
        for (int c = 0; c < channels; c++) {
            ptrdiff_t left = 2 * x * channels + c;
            ptrdiff_t right = left + channels;
            to[x * channels + c] =
                (upper[left] + upper[right] + lower[left] + lower[right] + 2) / 4;
        }
    }
}

bool mipmap_add_row(struct mipmap *mipmap, uint16_t *row)
{
    struct size source = mipmap->source;
    int y = mipmap->rows_in++;
    struct taps down = taps_of(MAX(y - 1, 0) / 2, source.height);
    if (y != down.index[TAPS - 1])
        return false;
    const uint16_t *from[TAPS];
    for (int i = 0; i < TAPS; i++)
        from[i] = kept_row(mipmap, down.index[i] % TAPS);
    if (source.width % 2 || source.height % 2)
        reduce_by_areas(mipmap, down, from, row);
    else if (mipmap->channels == 1)
        reduce_by_fours(from[0], from[1], mipmap->size.width, 1, row);
    else if (mipmap->channels == 2)
        reduce_by_fours(from[0], from[1], mipmap->size.width, 2, row);
    else
        reduce_by_fours(from[0], from[1], mipmap->size.width, 4, row);
    return true;
}
