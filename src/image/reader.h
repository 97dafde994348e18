/* PNG, JPEG and WebP decoding a row at a time, so that loading a picture need not hold up a frame,
 * and a large one seldom has to fit in memory. */
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "image/orientation.h"

enum { IMAGE_SIDE_LIMIT = 32768 };

struct image_reader {
    struct size size; /* as it is stored, and as its rows come */
    struct orientation orientation;
    int channels;          /* 1 for grey, 2 with alpha, 4 for red, green, blue and alpha */
    bool is_deep;          /* its samples have 16 bits, and not 8 */
    double decoding_bytes; /* that it takes beyond a few rows, once decoding has begun */

    /* NULL, or it halves `size` as often as the decoder can while the longer side keeps this many
     * pixels. It must come before any decoding. */
    void (*shrink)(struct image_reader *reader, int least_side);

    /* The decoder's own. */
    FILE *file;
    void *decoder;
    enum progress (*decode_ahead)(struct image_reader *reader); /* NULL once there is no need */
    bool (*read_row)(struct image_reader *reader, void *row);
    void (*close)(struct image_reader *reader);
    struct error error;
};

/* Reads the header, and decodes nothing. The reader must not move until it is closed, which it
 * needs even after a failure. A WebP picture is reduced to `longest_side`; others are left to the
 * caller. */
bool image_reader_open(struct image_reader *reader, const char *path, int longest_side,
                       struct error *error);
/* A progressive, interlaced or WebP file has no finished row until all of it is decoded. This does
 * a little of that. Whatever is left, the first row does. */
enum progress image_reader_decode_ahead(struct image_reader *reader, struct error *error);
/* The next row from the top, of uint8_t, or of uint16_t if the file is deep. */
bool image_reader_row(struct image_reader *reader, void *row, struct error *error);
void image_reader_close(struct image_reader *reader);

/* The decoders. */
bool image_webp_open(struct image_reader *reader, int longest_side);
bool image_png_open(struct image_reader *reader);
bool image_jpeg_open(struct image_reader *reader);
