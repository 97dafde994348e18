/* Maps of a picture, with a byte or a number in each cell, and the usual operations on them. */
#pragma once

#include "base/rect.h"

enum { GRID_STEP = 3 }; /* from a cell to the next, in grid_distances; a diagonal one is 4 */

static inline int grid_count(struct size size)
{
    return size.width * size.height;
}

/* Cells that join side to side. A zeroed one is empty, and one can be filled many times. */
struct region {
    int *cells; /* their indices; the owner frees them */
    int count, room;
    struct rect bounds;
};

/* Changes the label of the region round `start` to another. */
void region_fill(struct region *region, uint8_t *labels, struct size size, int start,
                 uint8_t label);
void region_relabel(const struct region *region, uint8_t *labels, uint8_t label);

/* From each cell to the nearest that has the label, up to 255. The caller frees them. */
uint8_t *grid_distances(const uint8_t *labels, struct size size, uint8_t label);
/* Each number becomes the mean, or the greatest, of the square round it. */
void grid_blur(float *numbers, struct size size, int radius);
void grid_dilate(float *numbers, struct size size, int radius);
