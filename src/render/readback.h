/* Getting a picture back from the GPU. */
#pragma once

#include "image/jpeg_writer.h"
#include "image/png_writer.h"
#include "render/target.h"

/* Reads `count` rows of RGBA, starting `first` rows from the top, into `rows` from the top down. */
void readback_rows(const struct target *target, int first, int count, uint8_t *rows);

/* A picture on its way into a PNG or a JPEG, a band at a time. */
struct readback {
    struct png_writer *png; /* one of these two is NULL */
    struct jpeg_writer *jpeg;
    const struct target *target;
    int rows_done;
};

void readback_start_png(struct readback *readback, const struct target *target, struct buffer *out,
                        bool quick);
void readback_start_jpeg(struct readback *readback, const struct target *target,
                         struct buffer *out);
/* Does one small band. Returns whether there is more to do. */
bool readback_step(struct readback *readback);
void readback_finish(struct readback *readback);
