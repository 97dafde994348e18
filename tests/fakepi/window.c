/* EGL's GBM platform, with its windows made of pbuffers on the surfaceless platform. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>

#include "journal.h"
#include "surface.h"
#include "wrapped.h"

WRAPPED(eglGetPlatformDisplay);
WRAPPED(eglChooseConfig);
WRAPPED(eglGetConfigAttrib);
WRAPPED(eglCreatePlatformWindowSurface);
WRAPPED(eglSwapBuffers);

enum { MAX_ATTRIBUTES = 64, MAX_WINDOWS = 64 };

static struct {
    EGLSurface surface;
    struct gbm_surface *window;
} windows[MAX_WINDOWS];
static int windows_made;

EGLDisplay __wrap_eglGetPlatformDisplay(EGLenum platform, void *native, const EGLAttrib *attributes)
{
    return __real_eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, attributes);
}

EGLBoolean __wrap_eglChooseConfig(EGLDisplay display, const EGLint *wanted, EGLConfig *configs,
                                  EGLint room, EGLint *count)
{
    EGLint changed[MAX_ATTRIBUTES];
    int i = 0;
    for (; wanted[i] != EGL_NONE; i += 2) {
        changed[i] = wanted[i];
        changed[i + 1] = wanted[i] == EGL_SURFACE_TYPE ? EGL_PBUFFER_BIT : wanted[i + 1];
    }
    changed[i] = EGL_NONE;
    return __real_eglChooseConfig(display, changed, configs, room, count);
}

static uint32_t format_of(EGLDisplay display, EGLConfig config)
{
    EGLint red = 0;
    EGLint alpha = 0;
    __real_eglGetConfigAttrib(display, config, EGL_RED_SIZE, &red);
    __real_eglGetConfigAttrib(display, config, EGL_ALPHA_SIZE, &alpha);
    if (red == 8)
        return alpha ? GBM_FORMAT_ARGB8888 : GBM_FORMAT_XRGB8888;
    return red < 8 ? GBM_FORMAT_RGB565 : GBM_FORMAT_XRGB2101010;
}

EGLBoolean __wrap_eglGetConfigAttrib(EGLDisplay display, EGLConfig config, EGLint name,
                                     EGLint *value)
{
    if (name != EGL_NATIVE_VISUAL_ID)
        return __real_eglGetConfigAttrib(display, config, name, value);
    *value = (EGLint)format_of(display, config);
    return EGL_TRUE;
}

EGLSurface __wrap_eglCreatePlatformWindowSurface(EGLDisplay display, EGLConfig config, void *native,
                                                 const EGLAttrib *attributes)
{
    struct gbm_surface *window = native;
    if (format_of(display, config) != window->format) {
        journal_misuse(window->device->model.name, 0, "a config that is not the surface's format");
        return EGL_NO_SURFACE;
    }
    const EGLint sides[] = {EGL_WIDTH, window->size.width, EGL_HEIGHT, window->size.height,
                            EGL_NONE};
    int slot = windows_made++ % MAX_WINDOWS;
    windows[slot].window = window;
    return windows[slot].surface = eglCreatePbufferSurface(display, config, sides);
}

/* A surface's address may have been another's before, so the newest counts. */
static struct gbm_surface *window_of(EGLSurface surface)
{
    int slot = windows_made - 1;
    while (windows[slot % MAX_WINDOWS].surface != surface)
        slot--;
    return windows[slot % MAX_WINDOWS].window;
}

static void read_pixels(struct memory *memory)
{
    GLint bound;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &bound);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glReadPixels(0, 0, memory->size.width, memory->size.height, GL_RGBA, GL_UNSIGNED_BYTE,
                 memory->pixels);
    glBindFramebuffer(GL_FRAMEBUFFER, bound);
}

/* The frame's cost is taken to be the area of its last draw. */
EGLBoolean __wrap_eglSwapBuffers(EGLDisplay display, EGLSurface surface)
{
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    struct memory *memory = surface_swap(window_of(surface), (double)viewport[2] * viewport[3]);
    if (memory && memory->pixels)
        read_pixels(memory);
    glFlush();
    return memory != NULL;
}
