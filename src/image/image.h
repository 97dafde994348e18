/* A picture file as 8-bit rows, reduced if need be to fit a GPU. */
#pragma once

#include "image/reader.h"

struct image {
    struct size size; /* after reduction, and before it is turned upright */
    int channels;

    struct image_reader reader;
    int rows_out;
    uint8_t *source_bytes;
    uint16_t *source_row;
    uint32_t *sums; /* down each of the source's columns */
    double height_scale;
    float *heights, *heights_to_north;
};

/* The image must not move until it is closed, which it needs even after a failure. */
bool image_open(struct image *image, const char *path, int longest_side, struct error *error);
/* For RGBA rows that are in memory already. It takes them over. */
void image_open_pixels(struct image *image, uint8_t *pixels, struct size size);
/* Takes the picture for the heights of a globe, equirectangular, and makes its rows those of
 * image/height_map.h. `height_scale` is the height from black to white, in radii. Call it before
 * any row.
 */
void image_read_as_height_map(struct image *image, double height_scale);
bool image_next_row(struct image *image, uint8_t *row, struct error *error); /* from the top */
void image_close(struct image *image);

static inline struct size image_upright_size(const struct image *image)
{
    return size_rotated(image->size, image->reader.orientation.transposes ? 90 : 0);
}
