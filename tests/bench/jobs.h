/* The tiles that VC4 loads and stores, by the rules of Mesa's vc4_job.c and vc4_draw.c.
 *
 * The driver gathers the draws into a buffer as one job, until it has to send the job to the GPU.
 * The GPU then goes through every tile in the box around those draws. It loads each from memory,
 * unless the job began with a clear or the buffer has never been written, and it stores each.
 * Buffers are named by their textures. */
#pragma once

#include <stdio.h>

#include "box.h"

struct job_target {
    unsigned texture;
    struct size size;
};

/* The whole buffer. Mesa draws a clear of any less as a rectangle, which is jobs_draw. */
void jobs_clear(struct job_target target);
void jobs_draw(struct job_target target, struct box box, const unsigned *sources, int source_count);
/* Something other than a job, such as an upload, is about to write the texture. */
void jobs_write(unsigned texture);
/* The name now stands for a texture that has never been written. */
void jobs_renew(unsigned texture);
void jobs_flush(void);

/* The bytes of the jobs that were sent since the last call. */
double jobs_take_bytes(void);
/* Prints each job as it is sent, or stops with NULL. */
void jobs_trace(FILE *file);
