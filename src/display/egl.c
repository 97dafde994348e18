#include "display/egl.h"

#include <EGL/eglext.h>
#include <gbm.h>

#include "base/memory.h"

#ifdef __SANITIZE_ADDRESS__
#include <dlfcn.h>

/* eglTerminate unloads Mesa's driver, and whatever its globals point to then looks leaked. */
int dlclose(void *handle)
{
    return 0;
}
#endif

static const char install_mesa[] = "install Mesa: sudo apt install libegl-mesa0 libgl1-mesa-dri";
static const EGLint gles2[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};

/* Two outputs of one card get the same EGLDisplay, and EGL does not count its users. */
static struct egl *open_ones;
static EGLDisplay headless_display;

/* Browsers start every variable at zero, and many a pasted shader counts on that. Mesa takes the
 * option from the environment, and would log a note about it. */
void egl_set_driver_options(void)
{
    setenv("glsl_zero_init", "true", false);
    setenv("MESA_DEBUG", "silent", false);
}

struct gbm_device *egl_create_gbm_device(int fd)
{
    egl_set_driver_options();
    return gbm_create_device(fd);
}

bool egl_destroy_gbm_device(struct gbm_device *device)
{
    bool is_in_use = false;
    for (struct egl *egl = open_ones; egl; egl = egl->next)
        if (egl->device == device)
            is_in_use = egl->outlives_card = true;
    if (!is_in_use)
        gbm_device_destroy(device);
    return !is_in_use;
}

static bool open_display(struct egl *egl, EGLenum platform, void *native, struct error *error)
{
    *egl = (struct egl){.device = native, .display = eglGetPlatformDisplay(platform, native, NULL)};
    if (egl->display) {
        egl->next = open_ones;
        open_ones = egl;
    }
    if (!egl->display || !eglInitialize(egl->display, NULL, NULL))
        return fail(error, "cannot start EGL (error 0x%x); %s", eglGetError(), install_mesa);
    return true;
}

static EGLint attribute(const struct egl *egl, EGLConfig config, EGLint name)
{
    EGLint value = 0;
    eglGetConfigAttrib(egl->display, config, name, &value);
    return value;
}

/* eglChooseConfig takes sizes as minimums, puts deeper colour first and ignores the visual. A
 * config that differs from the GBM surface's format fails, or swaps red and blue. */
EGLConfig egl_choose_config(const struct egl *egl, EGLint surface_type, uint32_t format,
                            struct error *error)
{
    const EGLint wanted[] = {EGL_SURFACE_TYPE, surface_type, EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLint count = 0;
    eglChooseConfig(egl->display, wanted, NULL, 0, &count);
    AUTO_FREE EGLConfig *configs = xcalloc(count, sizeof *configs);
    eglChooseConfig(egl->display, wanted, configs, count, &count);
    for (int i = 0; i < count; i++) {
        if (format ? attribute(egl, configs[i], EGL_NATIVE_VISUAL_ID) == (EGLint)format
                   : attribute(egl, configs[i], EGL_RED_SIZE) == 8)
            return configs[i];
    }
    error_set(error, "EGL offers no suitable GLES2 configuration; %s", install_mesa);
    return NULL;
}

static bool refuse_size(struct error *error)
{
    return fail(error, "the GPU cannot draw at this size (EGL error 0x%x); use a smaller one",
                eglGetError());
}

static bool create_context(struct egl *egl, EGLConfig config, struct error *error)
{
    eglBindAPI(EGL_OPENGL_ES_API);
    egl->config = config;
    egl->context = eglCreateContext(egl->display, config, EGL_NO_CONTEXT, gles2);
    if (!egl->context || !eglMakeCurrent(egl->display, egl->surface, egl->surface, egl->context))
        return fail(error, "cannot make a GLES2 context (EGL error 0x%x); %s", eglGetError(),
                    install_mesa);
    return true;
}

bool egl_open_headless(struct egl *egl, struct size size, struct error *error)
{
    egl_set_driver_options();
    if (!open_display(egl, EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, error))
        return false;
    headless_display = egl->display;
    EGLConfig config = egl_choose_config(egl, EGL_PBUFFER_BIT, 0, error);
    if (!config)
        return false;
    const EGLint sides[] = {EGL_WIDTH, size.width, EGL_HEIGHT, size.height, EGL_NONE};
    egl->surface = eglCreatePbufferSurface(egl->display, config, sides);
    return egl->surface ? create_context(egl, config, error) : refuse_size(error);
}

/* Every Mesa driver has EGL_KHR_no_config_context and EGL_KHR_surfaceless_context. */
bool egl_open_gbm(struct egl *egl, struct gbm_device *device, struct error *error)
{
    if (!device)
        return fail(error, "Mesa has no driver for this card; install libgl1-mesa-dri");
    return open_display(egl, EGL_PLATFORM_GBM_KHR, device, error) &&
           create_context(egl, EGL_NO_CONFIG_KHR, error);
}

/* Without the config, Mesa takes a pbuffer for a front buffer, and the Pi's drivers leak a small
 * one when they flush it. */
bool egl_open_shared(struct egl *egl, const struct egl *other)
{
    *egl = (struct egl){.next = open_ones, .device = other->device, .display = other->display};
    open_ones = egl;
    egl->context = eglCreateContext(egl->display, other->config, other->context, gles2);
    return egl->context;
}

bool egl_borrow_current(struct egl *egl)
{
    if (!eglGetCurrentContext())
        return false;
    *egl = (struct egl){.next = open_ones,
                        .display = eglGetCurrentDisplay(),
                        .context = eglGetCurrentContext(),
                        .surface = eglGetCurrentSurface(EGL_DRAW)};
    open_ones = egl;
    return true;
}

bool egl_open_beside(struct egl *egl, const struct egl *other, struct error *error)
{
    *egl = (struct egl){.next = open_ones, .display = other->display, .surface = other->surface};
    open_ones = egl;
    return create_context(egl, EGL_NO_CONFIG_KHR, error);
}

static EGLContext drawing_context(const struct egl *egl)
{
    return egl->guest ? egl->guest : egl->context;
}

EGLSurface egl_create_window(struct egl *egl, struct gbm_surface *surface, uint32_t format,
                             struct error *error)
{
    EGLConfig config = egl_choose_config(egl, EGL_WINDOW_BIT, format, error);
    if (!config)
        return EGL_NO_SURFACE;
    EGLSurface window = eglCreatePlatformWindowSurface(egl->display, config, surface, NULL);
    if (window && eglMakeCurrent(egl->display, window, window, drawing_context(egl)))
        return egl->surface = window;
    refuse_size(error);
    if (window)
        eglDestroySurface(egl->display, window);
    return EGL_NO_SURFACE;
}

/* EGL would put off destroying a surface that is current, and its buffers with it. */
void egl_destroy_window(struct egl *egl, EGLSurface window)
{
    egl->surface = EGL_NO_SURFACE;
    egl_use(egl);
    eglDestroySurface(egl->display, window);
}

/* Returns whether another context is open on its display. */
static bool remove_from_open_list(const struct egl *egl)
{
    bool is_shared = false;
    for (struct egl **link = &open_ones; *link;) {
        if (*link == egl) {
            *link = egl->next;
        } else {
            is_shared |= (*link)->display == egl->display;
            link = &(*link)->next;
        }
    }
    return is_shared;
}

bool egl_give_back(struct egl *egl)
{
    return !remove_from_open_list(egl);
}

void egl_close(struct egl *egl)
{
    if (!egl->display)
        return;
    if (eglGetCurrentContext() == egl->context)
        eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    if (egl->surface)
        eglDestroySurface(egl->display, egl->surface);
    if (egl->context)
        eglDestroyContext(egl->display, egl->context);
    bool is_shared = remove_from_open_list(egl);
    /* Without a GBM device to hold it, the driver would be unloaded, and leave its tables behind
     * each time the screen goes off. */
    if (!is_shared && egl->display != headless_display)
        eglTerminate(egl->display);
    if (egl->outlives_card)
        egl_destroy_gbm_device(egl->device);
    if (!eglGetCurrentContext())
        eglReleaseThread();
    *egl = (struct egl){0};
}

bool egl_shut_down(void)
{
    if (!open_ones && headless_display) {
        eglTerminate(headless_display);
        eglReleaseThread();
    }
    return !open_ones;
}

struct egl_binding egl_current(void)
{
    return (struct egl_binding){eglGetCurrentDisplay(), eglGetCurrentContext(),
                                eglGetCurrentSurface(EGL_DRAW)};
}

void egl_bind(const struct egl_binding *binding)
{
    struct egl_binding now = egl_current();
    if (now.context != binding->context || now.surface != binding->surface)
        eglMakeCurrent(binding->context ? binding->display : now.display, binding->surface,
                       binding->surface, binding->context);
}

void egl_use(const struct egl *egl)
{
    egl_bind(&(struct egl_binding){egl->display, drawing_context(egl), egl->surface});
}
