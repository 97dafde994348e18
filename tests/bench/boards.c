#include "boards.h"

enum { LANES = 4, PIXEL_BYTES = 4, REFRESH = 60 };

/* The firmware may hold the GPU at 250 MHz while the CPU is idle, which with moonpane it nearly is.
 * The clocks are from Raspberry Pi's documentation, and the rates of memcpy from sbc-bench. The
 * CPU's time is a guess: seven and four times what a server's core takes. */
const struct board boards[] = {
    {"Zero 2, idle", false, 12, 250, 1.3e9, 0.003}, {"Zero 2", false, 12, 300, 1.3e9, 0.003},
    {"Pi 3, idle", false, 12, 250, 1.1e9, 0.003},   {"Pi 3", false, 12, 300, 1.1e9, 0.003},
    {"Pi 4, idle", true, 8, 250, 2.5e9, 0.0017},    {"Pi 4", true, 8, 500, 2.5e9, 0.0017},
};
const int board_count = COUNT(boards);

static double area(struct size size)
{
    return (double)size.width * size.height;
}

/* memcpy moves each byte twice, so the bus carries twice its rate. The display takes a share of the
 * bus, and the GPU is taken to get memcpy's rate, less that share. Shaders wait while a tile is
 * loaded or stored, but their threads take turns to wait for textures. */
double board_gpu_seconds(const struct board *board, struct tally cost, struct plane_sizes shown)
{
    double scanout = REFRESH * PIXEL_BYTES * (area(shown.primary) + area(shown.overlay));
    double rate = board->bytes_per_second * (1 - scanout / (2 * board->bytes_per_second));
    double instructions = board->has_v3d ? cost.v3d_instructions : cost.vc4_instructions;
    double shading = instructions / (board->qpus * LANES * board->megahertz * 1e6);
    return cost.tile_bytes / rate + fmax(shading, cost.texture_bytes / rate);
}
