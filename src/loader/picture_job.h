/* Reads a landscape, cuts out its sky and encodes it afresh, on a thread that touches nothing but
 * its job. Only the pixels are carried over, so the result has none of the file's metadata. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

enum picture_purpose {
    PICTURE_TO_KEEP,    /* a PNG whose sky is transparent */
    PICTURE_TO_LOOK_AT, /* a JPEG with a plain sky */
};

struct picture_job;

/* `path` is as for landscape_read. */
struct picture_job *picture_job_start(const char *path, int longest_side,
                                      enum picture_purpose purpose);
bool picture_job_is_done(const struct picture_job *job);
/* Waits for it, and frees it. The caller finishes `file`. */
bool picture_job_finish(struct picture_job *job, struct buffer *file, struct error *error);
