/* The buffers that GL draws into and KMS scans out: a GBM surface, its EGL context, and one
 * kernel framebuffer for each buffer. Mesa has room for four, but reuses one that is released
 * before it makes another, and no frame is drawn until the last is shown. So two serve. */
#pragma once

#include <gbm.h>

#include "display/egl.h"

struct swapchain {
    struct gbm_device *device;
    struct gbm_surface *surface;
    struct egl egl;
    struct gbm_bo *on_screen, *next; /* ours until released; GL draws into another */
};

/* `linear` forgoes the GPU's own, faster layout. */
bool swapchain_init(struct swapchain *chain, struct gbm_device *device, struct size size,
                    bool linear, struct error *error);
void swapchain_finish(struct swapchain *chain); /* accepts a zeroed or half-built one */

/* Ends the frame, which becomes `next`. Returns its framebuffer, or 0. */
uint32_t swapchain_swap(struct swapchain *chain, struct error *error);
/* `next` has reached the screen, so the buffer it replaced can be drawn into again. */
void swapchain_flipped(struct swapchain *chain);
