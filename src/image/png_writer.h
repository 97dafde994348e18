/* PNG encoding a row at a time, so that a large picture can be spread over many frames. */
#pragma once

#include "base/buffer.h"

struct png_writer;

enum png_layout {
    PNG_GREY,
    PNG_GREY_ALPHA,
    PNG_RGBX, /* four bytes a pixel, of which the last is left out */
    PNG_RGBA,
};

/* The file's bytes gather in `out`. `quick` trades size for time. */
struct png_writer *png_writer_create(struct buffer *out, struct size size, enum png_layout layout,
                                     bool quick);
/* Before the first row, makes the file quick to read instead of small. */
void png_writer_leave_uncompressed(struct png_writer *writer);
/* Rows go from the top down; the last one ends the file. */
void png_writer_add_row(struct png_writer *writer, const void *row);
void png_writer_destroy(struct png_writer *writer);
