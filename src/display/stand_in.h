/* A surface of one pixel that has the format of one of a screen's, and is never shown. A thread can
 * draw on it to have the driver make the machine code that the real one will need. */
#pragma once

#include "display/egl.h"

struct stand_in {
    struct gbm_surface *buffers;
    EGLSurface surface; /* EGL_NO_SURFACE where there can be none, as on Wayland */
};

/* Like the screen's primary surface, or with alpha like its overlay. */
void stand_in_init(struct stand_in *stand_in, const struct egl *screen, bool has_alpha);
/* `egl` is on the same display. Accepts a zeroed one. */
void stand_in_finish(struct stand_in *stand_in, const struct egl *egl);
/* Makes it framebuffer 0 of the context. Returns false if there is no surface. */
bool stand_in_use(const struct stand_in *stand_in, const struct egl *egl);
