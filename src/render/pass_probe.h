/* Draws a user's pass at a small size, to find whether the GPU can draw it and how long that takes.
 * A trial's process does this for the daemon. A layer that has no plan does it for itself. */
#pragma once

#include "render/pass.h"

/* Fails if the GPU silently skips the pass. */
bool pass_probe_draw(struct pass *pass, bool is_blended, struct error *error);
/* Fails only for lack of memory. */
bool pass_probe_time(struct pass *pass, bool is_blended, double *seconds_per_pixel,
                     struct error *error);

/* Captures what the GPU's driver writes on stderr.
 *
 * VC4 makes machine code at the first draw in each state. If it runs out of registers it skips that
 * draw and all later ones, and writes a message but raises no GL error. */
struct driver_log {
    int file, saved_stderr;
};

void driver_log_begin(struct driver_log *log);
/* Returns whether the driver has run out of registers since then. */
bool driver_log_end(struct driver_log *log);
