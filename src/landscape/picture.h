/* A whole picture in memory: upright, with its rows from the top, as RGBA bytes whose colours are
 * premultiplied by their alpha. */
#pragma once

#include "base/error.h"

enum { RGBA = 4, ALPHA = 3 };

struct picture {
    struct size size;
    uint8_t *pixels;
};

struct picture_limits {
    int longest_side; /* a larger picture is reduced */
    double bytes;     /* a file that would take more memory than this to read is refused */
};

/* The size that picture_read will give, from the file's header. */
bool picture_measure(const char *path, int longest_side, struct size *size, struct error *error);
/* The caller frees the pixels, which are NULL after a failure. */
bool picture_read(struct picture *picture, const char *path, struct picture_limits limits,
                  struct error *error);

static inline uint8_t *picture_at(const struct picture *picture, int x, int y)
{
    return picture->pixels + ((size_t)y * picture->size.width + x) * RGBA;
}
