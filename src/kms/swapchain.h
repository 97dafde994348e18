/* The buffers that GL draws into and a plane scans out: a GBM surface, its EGL surface, and one
 * kernel framebuffer for each buffer. Mesa has room for four, but reuses one that is released
 * before it makes another, and no picture is drawn until the last is shown. So two serve. */
#pragma once

#include <gbm.h>

#include "display/egl.h"

struct swapchain_config {
    struct size size;
    uint32_t format;
    bool linear; /* forgoes the GPU's own, faster layout */
};

/* A zeroed one has no surface. */
struct swapchain {
    struct swapchain_config config;
    struct egl *egl;
    struct gbm_device *device;
    struct gbm_surface *surface;
    EGLSurface window;
    struct gbm_bo *current, *next; /* ours until released; GL draws into another */
};

/* Claims both buffers, and leaves the surface in use. An opaque one's current picture is black.
 * After a failure the chain is zeroed. */
bool swapchain_init(struct swapchain *chain, struct egl *egl, struct gbm_device *device,
                    struct swapchain_config config, struct error *error);
/* None of its buffers may be on the screen. Accepts a zeroed one. */
void swapchain_finish(struct swapchain *chain);

/* The surface to draw the next picture on, or EGL_NO_SURFACE while both buffers are taken. Mesa
 * picks a buffer as soon as a surface is made current, and would allocate a third. */
EGLSurface swapchain_drawable(const struct swapchain *chain);
/* The framebuffer of the newest picture. */
uint32_t swapchain_framebuffer(const struct swapchain *chain);
bool swapchain_is_tiled(const struct swapchain *chain);

/* Ends the picture, which becomes `next`. The surface must be in use. */
bool swapchain_swap(struct swapchain *chain, struct error *error);
/* `next`, if there is one, becomes `current`, and the buffer it replaces can be drawn into. */
void swapchain_advance(struct swapchain *chain);
/* `next`, if there is one, will never be shown. */
void swapchain_forget(struct swapchain *chain);
