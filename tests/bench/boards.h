/* How long a Pi would take over a frame, from the frame's counts. These are estimates: none of the
 * figures has been checked on a Pi. */
#pragma once

#include "display/output.h"
#include "tally.h"

struct board {
    const char *name;
    bool has_v3d;
    int qpus, megahertz;
    double bytes_per_second; /* that memcpy copies */
    double cpu_seconds;      /* to hand one frame to the GPU */
};

/* The first is the one that the built-in scenes are made for. */
extern const struct board boards[];
extern const int board_count;

/* The GPU's time, while the display reads planes of these sizes 60 times a second. */
double board_gpu_seconds(const struct board *board, struct tally cost, struct plane_sizes shown);
