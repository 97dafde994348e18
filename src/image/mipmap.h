/* Makes a picture's next mipmap as its rows arrive. Each pixel is the mean of the area that it
 * covers, so the result is the same whichever way the picture is turned. */
#pragma once

#include "base/util.h"

/* Samples are in 256ths of a level, so that rounding does not add up from mipmap to mipmap. */
enum { MIPMAP_FRACTION_BITS = 8 };

struct mipmap {
    struct size source, size;
    int channels, rows_in;
    uint16_t *rows; /* the source's last three, and then one for their mean */
};

/* Halved and rounded down, as in GL. */
static inline struct size mipmap_half(struct size size)
{
    return (struct size){MAX(size.width / 2, 1), MAX(size.height / 2, 1)};
}

void mipmap_init(struct mipmap *mipmap, struct size source, int channels);
void mipmap_finish(struct mipmap *mipmap);
/* Where the source's next row is to be written. */
uint16_t *mipmap_next_source_row(const struct mipmap *mipmap);
/* Takes that row in. If it completes a row of the mipmap, writes that and returns true. */
bool mipmap_add_row(struct mipmap *mipmap, uint16_t *row);
