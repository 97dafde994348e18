#include "boards.h"

enum { STEP_CYCLES = 4, PIXEL_BYTES = 4, REFRESH = 60 };

/* The firmware may hold the GPU at its lowest clock while the CPU is idle, which with moonpane it
 * nearly is. The clocks are from Raspberry Pi's documentation, and the rates of memcpy from
 * sbc-bench. The CPU's time is a guess: seven, four and two times what a server's core takes. The
 * Pi 5 borrows the machine code of the Pi 4. */
const struct board boards[] = {
    {"Zero 2, idle", false, true, 12, 250, 1.3e9, 0.003, LIKELY},
    {"Zero 2", false, false, 12, 300, 1.3e9, 0.003, LIKELY},
    {"Pi 3, idle", false, true, 12, 250, 1.1e9, 0.003, LIKELY},
    {"Pi 3", false, false, 12, 300, 1.1e9, 0.003, LIKELY},
    {"Pi 4, idle", true, true, 8, 250, 2.5e9, 0.0017, LIKELY},
    {"Pi 4", true, false, 8, 500, 2.5e9, 0.0017, LIKELY},
    {"Pi 5, idle", true, true, 12, 500, 5e9, 0.0009, LIKELY},
    {"Pi 5", true, false, 12, 910, 5e9, 0.0009, LIKELY},
};
const int board_count = COUNT(boards);

static double area(struct size size)
{
    return (double)size.width * size.height;
}

/* memcpy moves each byte twice, so the bus carries twice its rate. The display takes a share of the
 * bus, and the GPU is taken to get memcpy's rate, less that share. */
static double byte_rate(const struct board *board, struct plane_sizes shown)
{
    double scanout = REFRESH * PIXEL_BYTES * (area(shown.primary) + area(shown.overlay));
    return board->bytes_per_second - scanout / 2;
}

/* A draw takes as long as its shaders do, unless memory cannot supply its textures that fast. */
double board_work_seconds(const struct board *board, const struct work *work,
                          struct plane_sizes shown)
{
    const struct shading *shading =
        &work->shading[board->has_v3d ? PI_V3D : PI_VC4][board->outlook];
    double steps =
        (steps_in_all(shading->pixels) + shading->vertices) / board->qpus + shading->idle;
    return fmax(steps * STEP_CYCLES / (board->megahertz * 1e6),
                work->texture_bytes / byte_rate(board, shown));
}

/* Shaders wait while a tile is loaded or stored. */
double board_gpu_seconds(const struct board *board, struct tally cost, struct plane_sizes shown)
{
    double seconds = cost.tile_bytes / byte_rate(board, shown);
    for (size_t i = 0; i < cost.work_count; i++)
        seconds += board_work_seconds(board, &cost.work[i], shown);
    return seconds;
}
