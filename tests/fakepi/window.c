/* EGL's GBM platform, with its windows made of pbuffers on the surfaceless platform. */
#include "window.h"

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
WRAPPED(eglDestroySurface);
WRAPPED(eglMakeCurrent);
WRAPPED(eglSwapBuffers);

enum { MAX_ATTRIBUTES = 64, MAX_WINDOWS = 32 };

static struct {
    EGLSurface surface; /* NULL in a free slot */
    struct gbm_surface *window;
} windows[MAX_WINDOWS];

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
    int slot = 0;
    while (windows[slot].surface)
        slot++;
    windows[slot].window = window;
    return windows[slot].surface = eglCreatePbufferSurface(display, config, sides);
}

static struct gbm_surface *window_of(EGLSurface surface)
{
    for (int i = 0; surface && i < MAX_WINDOWS; i++)
        if (windows[i].surface == surface)
            return windows[i].window;
    return NULL;
}

EGLBoolean __wrap_eglDestroySurface(EGLDisplay display, EGLSurface surface)
{
    for (int i = 0; i < MAX_WINDOWS; i++)
        if (windows[i].surface == surface)
            windows[i].surface = NULL;
    return __real_eglDestroySurface(display, surface);
}

/* Mesa takes a window's next buffer as soon as it is made current. */
EGLBoolean __wrap_eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                 EGLContext context)
{
    struct gbm_surface *window = window_of(draw);
    if (window && window->usage & GBM_BO_USE_SCANOUT)
        surface_draw(window, 0);
    return __real_eglMakeCurrent(display, draw, read, context);
}

uint32_t window_target_format(void)
{
    struct gbm_surface *window = window_of(eglGetCurrentSurface(EGL_DRAW));
    GLint bound;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &bound);
    return window && !bound ? window->format : 0;
}

static int overlap(int start, int length, int other_start, int other_length)
{
    return MAX(0, MIN(start + length, other_start + other_length) - MAX(start, other_start));
}

/* A draw is taken to cover its viewport, within the scissor. Those to textures cost nothing. */
void window_note_draw(void)
{
    struct gbm_surface *window = window_of(eglGetCurrentSurface(EGL_DRAW));
    GLint bound;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &bound);
    if (!window || bound)
        return;
    GLint view[4];
    GLint box[4];
    glGetIntegerv(GL_VIEWPORT, view);
    glGetIntegerv(glIsEnabled(GL_SCISSOR_TEST) ? GL_SCISSOR_BOX : GL_VIEWPORT, box);
    surface_draw(window, (double)overlap(view[0], view[2], box[0], box[2]) *
                             overlap(view[1], view[3], box[1], box[3]));
}

/* A pbuffer keeps its picture, where a window would go on to a buffer that holds an older one. So
 * whatever the next picture leaves undrawn is made magenta. */
static void spoil_pixels(void)
{
    GLfloat colour[4];
    GLboolean mask[4];
    glGetFloatv(GL_COLOR_CLEAR_VALUE, colour);
    glGetBooleanv(GL_COLOR_WRITEMASK, mask);
    bool scissors = glIsEnabled(GL_SCISSOR_TEST);
    glDisable(GL_SCISSOR_TEST);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glClearColor(1, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glClearColor(colour[0], colour[1], colour[2], colour[3]);
    glColorMask(mask[0], mask[1], mask[2], mask[3]);
    if (scissors)
        glEnable(GL_SCISSOR_TEST);
}

static void take_pixels(struct memory *memory)
{
    GLint bound;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &bound);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glReadPixels(0, 0, memory->size.width, memory->size.height, GL_RGBA, GL_UNSIGNED_BYTE,
                 memory->pixels);
    spoil_pixels();
    glBindFramebuffer(GL_FRAMEBUFFER, bound);
}

EGLBoolean __wrap_eglSwapBuffers(EGLDisplay display, EGLSurface surface)
{
    struct gbm_surface *window = window_of(surface);
    if (surface != eglGetCurrentSurface(EGL_DRAW))
        return journal_misuse(window->device->model.name, EGL_FALSE,
                              "swapping a surface that is not current");
    struct memory *memory = surface_swap(window);
    if (memory && memory->pixels)
        take_pixels(memory);
    glFlush();
    return memory != NULL;
}
