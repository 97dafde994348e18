/* A texture unit: which lines of memory a read touches, and what it returns.
 *
 * From Mesa's vc4_tiling.h and vc4_formats.c: a texture is stored in micro-tiles of 64 bytes, which
 * are 4x4 texels of four bytes, 8x4 of two or 8x8 of one. The mipmap level follows OpenGL's rule,
 * once for each quad. Assumed: a bilinear read fetches all four of its texels, even one that has no
 * weight, and a coordinate is rounded to 1/256 of a texel. */
#pragma once

#include "lanes.h"

enum { LEVEL_LIMIT = 15, MOST_LINES_A_READ = LANES * 2 * 4 };

struct sampler_state {
    struct size size;
    int texel_bytes;
    bool shrinks_smoothly, grows_smoothly, has_mipmaps, repeats;
};

struct sampler {
    struct sampler_state state;
    int level_count;
    struct sampler_level {
        struct size size;
        int first_line, lines_across;
        const uint8_t *texels; /* RGBA, lent by whoever wants colours */
    } levels[LEVEL_LIMIT];
    int end_line;
};

struct coordinates {
    const union lanes *s, *t, *bias;
    bool bias_is_level;
};

static inline struct size mipmap_size(struct size size, int level)
{
    return (struct size){MAX(size.width >> level, 1), MAX(size.height >> level, 1)};
}

/* Its lines are numbered from first_line up to end_line. */
void sampler_init(struct sampler *sampler, struct sampler_state state, int first_line);

/* Lists the lines that 16 lanes touch, and returns how many. It also fills the four channels of
 * `colour`, for which it needs the texels. Either may be NULL. */
int sampler_read(const struct sampler *sampler, struct coordinates at, int lines[MOST_LINES_A_READ],
                 union lanes *colour);
