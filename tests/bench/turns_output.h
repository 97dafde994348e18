/* A 1080p60 screen in virtual time, whose surfaces are made and swapped as src/kms does it, since
 * a driver's machine code depends on their formats. Its GPU takes no time, and it accepts any
 * planes. A frame is shown at the first refresh after it has been presented. */
#pragma once

#include "display/output.h"
#include "kms/swapchain.h"
#include "timeline_clock.h"

struct gbm_output {
    struct output output;
    int fd;
    struct gbm_device *device;
    struct egl egl;
    struct swapchain chains[SURFACE_COUNT];
    enum surface in_use;
    struct timer flip;
    double submitted_at, flip_at; /* of the last frame; 0 until there is one */
};

/* It must not move until it has been destroyed. Nothing in the driver outlasts it. */
bool gbm_output_open(struct gbm_output *gbm, struct error *error);
