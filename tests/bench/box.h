/* Rectangles of pixels, and VC4's tiles. */
#pragma once

#include "base/util.h"

enum { TILE_SIDE = 64 };

/* It includes its left and bottom edges, and not the others. */
struct box {
    int left, bottom, right, top;
};

static inline bool box_is_empty(struct box box)
{
    return box.right <= box.left || box.top <= box.bottom;
}

static inline double box_area(struct box box)
{
    return box_is_empty(box) ? 0 : (double)(box.right - box.left) * (box.top - box.bottom);
}

static inline struct box box_of_size(struct size size)
{
    return (struct box){0, 0, size.width, size.height};
}

static inline struct box box_overlap(struct box a, struct box b)
{
    return (struct box){MAX(a.left, b.left), MAX(a.bottom, b.bottom), MIN(a.right, b.right),
                        MIN(a.top, b.top)};
}

static inline struct box box_around(struct box a, struct box b)
{
    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) ? b : a;
    return (struct box){MIN(a.left, b.left), MIN(a.bottom, b.bottom), MAX(a.right, b.right),
                        MAX(a.top, b.top)};
}

/* Widens it to multiples of a power of two. */
static inline struct box box_aligned(struct box box, int side)
{
    return (struct box){box.left & -side, box.bottom & -side, (box.right + side - 1) & -side,
                        (box.top + side - 1) & -side};
}
