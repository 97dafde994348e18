/* A GLES2 context, on a GBM device, on a desktop's window or on neither. */
#pragma once

#include <EGL/egl.h>
#include <stdint.h>

#include "base/error.h"

struct gbm_device;
struct gbm_surface;

/* It must not move while it is open. */
struct egl {
    struct egl *next;          /* of all that are open */
    struct gbm_device *device; /* or NULL */
    bool outlives_card;        /* so the last such context destroys the device */
    EGLDisplay display;
    EGLContext context;
    EGLConfig config;   /* of the context, or EGL_NO_CONFIG_KHR */
    EGLContext guest;   /* a shared context that draws on its surfaces in its place, or NULL */
    EGLSurface surface; /* its framebuffer 0, or EGL_NO_SURFACE */
};

/* What a thread's GL calls go to. Zeroed, it is nothing. */
struct egl_binding {
    EGLDisplay display;
    EGLContext context;
    EGLSurface surface;
};

/* Call before another library starts EGL. The functions here that start it do so themselves. */
void egl_set_driver_options(void);

/* Mesa starts its driver here, once and for all, and reads its options. NULL on failure. */
struct gbm_device *egl_create_gbm_device(int fd);
/* Returns false if that has to wait for a shared context to be closed. Until then Mesa keeps a
 * descriptor of the card open. */
bool egl_destroy_gbm_device(struct gbm_device *device);

/* Both leave the new context current. One on a GBM device has no surface yet, and no EGLConfig, so
 * that it can draw on windows of different formats. */
bool egl_open_headless(struct egl *egl, struct size size, struct error *error);
bool egl_open_gbm(struct egl *egl, struct gbm_device *device, struct error *error);
/* A context without a surface, that shares its textures with `other` and may outlive it. It is not
 * made current. Open and close it on the thread that opens the others. */
bool egl_open_shared(struct egl *egl, const struct egl *other);
/* Its windows must be gone. Accepts a zeroed or half-opened one. */
void egl_close(struct egl *egl);

/* Describes the current context and surface, which another library has made. False if there is
 * none. */
bool egl_borrow_current(struct egl *egl);
/* A new context on that one's surface, which is left current. Set its surface to EGL_NO_SURFACE
 * before closing it. */
bool egl_open_beside(struct egl *egl, const struct egl *other, struct error *error);
/* Takes the place of egl_close for a borrowed one. Returns false if another context is still open
 * on its display, which the library must then leave as it is. */
bool egl_give_back(struct egl *egl);

/* `format` is GBM's, or 0 for any of eight bits. NULL on failure. */
EGLConfig egl_choose_config(const struct egl *egl, EGLint surface_type, uint32_t format,
                            struct error *error);
/* Makes a window, which becomes its surface, and makes the context current. NULL on failure. */
EGLSurface egl_create_window(struct egl *egl, struct gbm_surface *surface, uint32_t format,
                             struct error *error);
/* Leaves the context current, and without a surface. */
void egl_destroy_window(struct egl *egl, EGLSurface window);

/* Lets go of the driver that headless contexts have used. Returns false if a context is still
 * open. Its thread may then be at work, and the process must end without running exit handlers. */
bool egl_shut_down(void);

/* Makes its context current, or its guest, with its surface. */
void egl_use(const struct egl *egl);
struct egl_binding egl_current(void);
/* A change of context flushes the old one. */
void egl_bind(const struct egl_binding *binding);
