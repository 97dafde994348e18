/* JPEG encoding a row at a time, so that a picture can be spread over many frames. */
#pragma once

#include "base/buffer.h"

struct jpeg_writer;

/* The file's bytes gather in `out`. */
struct jpeg_writer *jpeg_writer_create(struct buffer *out, struct size size);
/* Rows go from the top down. They have four bytes a pixel, of which the last is left out. */
void jpeg_writer_add_row(struct jpeg_writer *writer, const void *row);
void jpeg_writer_destroy(struct jpeg_writer *writer); /* accepts NULL */
