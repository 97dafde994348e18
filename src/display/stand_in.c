#include "display/stand_in.h"

#include <gbm.h>

static EGLSurface create_pbuffer_like(const struct egl *screen)
{
    static const EGLint sides[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
    EGLint wanted[] = {EGL_CONFIG_ID, 0, EGL_NONE};
    EGLConfig config = NULL;
    eglQuerySurface(screen->display, screen->surface, EGL_CONFIG_ID, &wanted[1]);
    eglChooseConfig(screen->display, wanted, &config, 1, &(EGLint){0});
    return eglCreatePbufferSurface(screen->display, config, sides);
}

/* GBM's platform has no pbuffers. */
void stand_in_init(struct stand_in *stand_in, const struct egl *screen, bool has_alpha)
{
    *stand_in = (struct stand_in){0};
    if (!screen->device) {
        stand_in->surface = create_pbuffer_like(screen);
        return;
    }
    uint32_t format = has_alpha ? GBM_FORMAT_ARGB8888 : GBM_FORMAT_XRGB8888;
    EGLConfig config = egl_choose_config(screen, EGL_WINDOW_BIT, format, &(struct error){0});
    stand_in->buffers = gbm_surface_create(screen->device, 1, 1, format, GBM_BO_USE_RENDERING);
    if (config && stand_in->buffers)
        stand_in->surface =
            eglCreatePlatformWindowSurface(screen->display, config, stand_in->buffers, NULL);
}

void stand_in_finish(struct stand_in *stand_in, const struct egl *egl)
{
    if (stand_in->surface)
        eglDestroySurface(egl->display, stand_in->surface);
    if (stand_in->buffers)
        gbm_surface_destroy(stand_in->buffers);
    *stand_in = (struct stand_in){0};
}

bool stand_in_use(const struct stand_in *stand_in, const struct egl *egl)
{
    return stand_in->surface &&
           eglMakeCurrent(egl->display, stand_in->surface, stand_in->surface, egl->context);
}
