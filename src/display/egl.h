/* A GLES2 context, on a GBM device or on none. */
#pragma once

#include <EGL/egl.h>

#include "base/error.h"

struct gbm_device;
struct gbm_surface;

/* It must not move while it is open. */
struct egl {
    struct egl *next; /* of all that are open */
    EGLDisplay display;
    EGLContext context;
    EGLSurface surface;
};

/* Mesa starts its driver here, once and for all, and reads its options. NULL on failure. */
struct gbm_device *egl_create_gbm_device(int fd);

/* Both leave the new context current, with their surface as framebuffer 0. */
bool egl_open_headless(struct egl *egl, struct size size, struct error *error);
bool egl_open_gbm(struct egl *egl, struct gbm_device *device, struct gbm_surface *surface,
                  uint32_t format, struct error *error);
/* Accepts a zeroed or half-opened one. */
void egl_close(struct egl *egl);

/* Lets go of the driver that headless contexts have used. Call it once, after closing them all. */
void egl_shut_down(void);

/* Makes its context current. */
void egl_use(const struct egl *egl);
