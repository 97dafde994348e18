#include "gpu.h"

#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <stdio.h>
#include <unistd.h>

#include "../fakeclock/simulation.h"
#include "base/memory.h"
#include "device.h"
#include "display/fence.h"
#include "journal.h"
#include "system/paths.h"
#include "window.h"
#include "wrapped.h"

WRAPPED(glTexImage2D);
WRAPPED(glBufferData);
WRAPPED(glDeleteTextures);
WRAPPED(glGetError);
WRAPPED(glDrawElements);
WRAPPED(glFlush);
WRAPPED(glLinkProgram);
WRAPPED(fence_has_passed);

enum { MAX_TEXTURES = 256, MAX_PROGRAMS = 256, POLL_MICROSECONDS = 10000 };

static const double INTERRUPTION_SECONDS = 0.5;
static const double HEAVY_SECONDS_PER_PIXEL = 5e-6;

static struct {
    EGLContext context; /* NULL in a free slot */
    GLuint id;
    struct size size;
} textures[MAX_TEXTURES];
static int64_t limit, used;
static bool ran_out;
static int draws_queued, longest_job;

void gpu_set_memory(int bytes)
{
    limit = bytes;
}

static bool has_room(int64_t bytes)
{
    return !limit || used + bytes <= limit;
}

static int64_t bytes_of(struct size size)
{
    return 4LL * size.width * size.height;
}

bool gpu_allocate(struct size size)
{
    bool fits = has_room(bytes_of(size));
    used += fits ? bytes_of(size) : 0;
    return fits;
}

void gpu_free(struct size size)
{
    used -= bytes_of(size);
}

void __wrap_glTexImage2D(GLenum target, GLint level, GLint stored, GLsizei width, GLsizei height,
                         GLint border, GLenum format, GLenum type, const void *pixels)
{
    if (!gpu_allocate((struct size){width, height})) {
        ran_out = true;
        return;
    }
    int slot = 0;
    while (textures[slot].context)
        slot++;
    GLint id;
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &id);
    textures[slot].context = eglGetCurrentContext();
    textures[slot].id = id;
    textures[slot].size = (struct size){width, height};
    __real_glTexImage2D(target, level, stored, width, height, border, format, type, pixels);
}

void __wrap_glDeleteTextures(GLsizei count, const GLuint *ids)
{
    for (int i = 0; i < count; i++) {
        for (int slot = 0; slot < MAX_TEXTURES; slot++) {
            if (textures[slot].context == eglGetCurrentContext() && textures[slot].id == ids[i]) {
                gpu_free(textures[slot].size);
                textures[slot].context = NULL;
            }
        }
    }
    __real_glDeleteTextures(count, ids);
}

/* A mesh must fit, but is too small to be worth keeping count of. */
void __wrap_glBufferData(GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    if (has_room(size))
        __real_glBufferData(target, size, data, usage);
    else
        ran_out = true;
}

GLenum __wrap_glGetError(void)
{
    GLenum real = __real_glGetError();
    bool was_out = ran_out;
    ran_out = false;
    return was_out ? GL_OUT_OF_MEMORY : real;
}

/* A shader says by the name of a uniform that it needs too many registers: always, or only with the
 * code that blending adds. Mesa says so when it compiles that state, and then never again. */
static bool is_too_crowded(void)
{
    static bool is_compiled[MAX_PROGRAMS][2];
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    bool blends = glIsEnabled(GL_BLEND);
    if (glGetUniformLocation(program, "crowded") < 0 &&
        (!blends || glGetUniformLocation(program, "nearly_crowded") < 0))
        return false;
    if (!is_compiled[program][blends])
        fputs("Failed to register allocate:\n", stderr);
    is_compiled[program][blends] = true;
    return true;
}

/* In the same way, a shader can say that it is heavy, or ask that another program hold up its first
 * draw at each size. */
static double seconds_to_draw(void)
{
    static GLint last_width;
    GLint program;
    GLint viewport[4];
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glGetIntegerv(GL_VIEWPORT, viewport);
    if (glGetUniformLocation(program, "heavy") >= 0)
        return HEAVY_SECONDS_PER_PIXEL * viewport[2] * viewport[3];
    if (glGetUniformLocation(program, "interrupted") < 0 || viewport[2] == last_width)
        return 0;
    last_width = viewport[2];
    return INTERRUPTION_SECONDS;
}

void __wrap_glDrawElements(GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    simulation_spend(seconds_to_draw());
    draws_queued++;
    window_note_draw();
    if (!is_too_crowded())
        __real_glDrawElements(mode, count, type, indices);
}

/* A tiling GPU starts on nothing until it is flushed. The journal gets each new record. */
void __wrap_glFlush(void)
{
    if (draws_queued > longest_job) {
        longest_job = draws_queued;
        journal_add("", "job", ",\"draws\":%d", draws_queued);
    }
    draws_queued = 0;
    __real_glFlush();
}

/* A test keeps the compiler or the GPU at work for as long as a file is in $MOONPANE_SYSROOT. */
static bool is_kept(const char *file)
{
    AUTO_FREE char *path = path_system(file);
    return access(path, F_OK) == 0;
}

void __wrap_glLinkProgram(GLuint program)
{
    if (is_kept("/compiling"))
        journal_add("", "compile", ",\"program\":%u", program);
    while (is_kept("/compiling"))
        usleep(POLL_MICROSECONDS);
    __real_glLinkProgram(program);
}

/* A fence is reached through eglGetProcAddress, so it is the program's own call that is wrapped. */
bool __wrap_fence_has_passed(struct fence *fence)
{
    return !(fence->sync && (devices_are_drawing() || is_kept("/drawing"))) &&
           __real_fence_has_passed(fence);
}
