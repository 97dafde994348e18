/* How long a Pi would take over a frame, from the frame's counts. These are estimates: none of the
 * figures has been checked on a Pi. */
#pragma once

#include "display/output.h"
#include "tally.h"

struct board {
    const char *name;
    bool has_v3d;
    bool is_idle; /* at the clock that the firmware may hold while the CPU is idle */
    int qpus, megahertz;
    double bytes_per_second; /* that memcpy copies */
    double cpu_seconds;      /* to hand one frame to the GPU */
    enum outlook outlook;    /* LIKELY in `boards`; change it in a copy */
};

/* The first is the one that the built-in scenes are made for. */
extern const struct board boards[];
extern const int board_count;

/* The GPU's time, while the display reads planes of these sizes 60 times a second. */
double board_gpu_seconds(const struct board *board, struct tally cost, struct plane_sizes shown);
/* The part of it that one draw takes, apart from loading and storing tiles. */
double board_work_seconds(const struct board *board, const struct work *work,
                          struct plane_sizes shown);
