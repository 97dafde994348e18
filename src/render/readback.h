/* Getting a picture back from the GPU. */
#pragma once

#include "image/png_writer.h"
#include "render/target.h"

/* Reads `count` rows of RGBA, starting `first` rows from the top, into `rows` from the top down. */
void readback_rows(const struct target *target, int first, int count, uint8_t *rows);

/* A picture on its way into a PNG, a band at a time. */
struct png_readback {
    struct png_writer *writer;
    const struct target *target;
    int rows_done;
};

void png_readback_start(struct png_readback *readback, const struct target *target,
                        struct buffer *out, bool quick);
/* Does one small band. Returns whether there is more to do. */
bool png_readback_step(struct png_readback *readback);
void png_readback_finish(struct png_readback *readback);
