/* Keeps time for an output that gets no vblank events. As on a display, a frame's turn comes
 * at the first refresh for which the GPU has finished it. Nothing waits meanwhile. */
#pragma once

#include "display/fence.h"
#include "display/output.h"
#include "system/timer.h"

struct virtual_refresh {
    struct output *output; /* whose rate it keeps to */
    void (*show)(struct output *output, double when);
    struct timer timer;
    double next_at;
    struct fence drawn; /* after the frame that is presented */
};

void virtual_refresh_init(struct virtual_refresh *refresh, sd_event *loop, struct output *output,
                          void (*show)(struct output *output, double when));
/* Call before the output's context is closed. */
void virtual_refresh_finish(struct virtual_refresh *refresh);

/* These serve as the functions of the same names in output_ops, for one surface at full size. */
bool virtual_refresh_can_show(struct output *output, struct plane_sizes sizes);
bool virtual_refresh_submit(struct output *output, struct error *error);
/* `show` is called once, when the submitted frame's turn has come. */
void virtual_refresh_present(struct virtual_refresh *refresh);
