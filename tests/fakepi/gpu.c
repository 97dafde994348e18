#include "gpu.h"

#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <pthread.h>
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

WRAPPED(eglCreateContext);
WRAPPED(glTexImage2D);
WRAPPED(glBufferData);
WRAPPED(glDeleteTextures);
WRAPPED(glGenerateMipmap);
WRAPPED(glGetError);
WRAPPED(glDrawElements);
WRAPPED(glFlush);
WRAPPED(glLinkProgram);
WRAPPED(fence_has_passed);

enum { MAX_CONTEXTS = 1024, MAX_TEXTURES = 256, MAX_PROGRAMS = 256, POLL_MICROSECONDS = 10000 };

static const double INTERRUPTION_SECONDS = 0.5;
static const double HEAVY_SECONDS_PER_PIXEL = 5e-6;

static struct {
    EGLContext context;
    int share_group;      /* counted from 1 */
} contexts[MAX_CONTEXTS]; /* the latest, in a ring */
static int context_count;
static struct texture {
    int share_group; /* 0 in a free slot */
    GLuint id;
    struct size size;
    bool has_mipmaps;
} textures[MAX_TEXTURES];
static pthread_mutex_t textures_lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic int64_t limit, used;
static _Thread_local bool ran_out;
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

static int share_group_of(EGLContext context)
{
    for (int i = context_count - 1; i >= 0; i--)
        if (contexts[i % MAX_CONTEXTS].context == context)
            return contexts[i % MAX_CONTEXTS].share_group;
    return 0;
}

EGLContext __wrap_eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext shared,
                                   const EGLint *attributes)
{
    EGLContext context = __real_eglCreateContext(display, config, shared, attributes);
    pthread_mutex_lock(&textures_lock);
    int share_group = shared ? share_group_of(shared) : context_count + 1;
    contexts[context_count % MAX_CONTEXTS].context = context;
    contexts[context_count++ % MAX_CONTEXTS].share_group = share_group;
    pthread_mutex_unlock(&textures_lock);
    return context;
}

static GLuint bound_texture(void)
{
    GLint id;
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &id);
    return id;
}

void __wrap_glTexImage2D(GLenum target, GLint level, GLint stored, GLsizei width, GLsizei height,
                         GLint border, GLenum format, GLenum type, const void *pixels)
{
    if (!gpu_allocate((struct size){width, height})) {
        ran_out = true;
        return;
    }
    pthread_mutex_lock(&textures_lock);
    int slot = 0;
    while (textures[slot].share_group)
        slot++;
    textures[slot] = (struct texture){.share_group = share_group_of(eglGetCurrentContext()),
                                      .id = bound_texture(),
                                      .size = {width, height}};
    pthread_mutex_unlock(&textures_lock);
    __real_glTexImage2D(target, level, stored, width, height, border, format, type, pixels);
}

/* One of its levels, or NULL. The caller holds the lock. */
static struct texture *texture_named(GLuint id)
{
    int share_group = share_group_of(eglGetCurrentContext());
    for (int slot = 0; slot < MAX_TEXTURES; slot++)
        if (share_group && textures[slot].share_group == share_group && textures[slot].id == id)
            return &textures[slot];
    return NULL;
}

void __wrap_glDeleteTextures(GLsizei count, const GLuint *ids)
{
    pthread_mutex_lock(&textures_lock);
    for (int i = 0; i < count; i++) {
        for (struct texture *texture; (texture = texture_named(ids[i]));) {
            gpu_free(texture->size);
            texture->share_group = 0;
        }
    }
    pthread_mutex_unlock(&textures_lock);
    __real_glDeleteTextures(count, ids);
}

void __wrap_glGenerateMipmap(GLenum target)
{
    pthread_mutex_lock(&textures_lock);
    struct texture *texture = texture_named(bound_texture());
    if (texture)
        texture->has_mipmaps = true;
    pthread_mutex_unlock(&textures_lock);
    __real_glGenerateMipmap(target);
}

static bool bound_texture_has_mipmaps(void)
{
    pthread_mutex_lock(&textures_lock);
    const struct texture *texture = texture_named(bound_texture());
    bool has_mipmaps = texture && texture->has_mipmaps;
    pthread_mutex_unlock(&textures_lock);
    return has_mipmaps;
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

/* A test keeps the compiler or the GPU at work for as long as a file is in $MOONPANE_SYSROOT. */
static bool is_kept(const char *file)
{
    AUTO_FREE char *path = path_system(file);
    return access(path, F_OK) == 0;
}

static void compile_while_kept(const char *file, GLuint program)
{
    if (is_kept(file))
        journal_add("", "compile", ",\"program\":%u", program);
    while (is_kept(file))
        usleep(POLL_MICROSECONDS);
}

/* VC4 makes machine code for each context, blend state and format of target, and again once a
 * texture has mipmaps. The journal gets each time that the loop has to wait for that. A shader asks
 * for this by the name of a uniform, and names the one sampler that may have mipmaps `shrunk`. */
static void make_machine_code(void)
{
    static struct state {
        EGLContext context;
        GLint program, blend, format;
        bool reads_mipmaps;
    } made[MAX_PROGRAMS];
    static _Atomic int count;
    struct state state = {.context = eglGetCurrentContext()};
    glGetIntegerv(GL_CURRENT_PROGRAM, &state.program);
    if (glGetUniformLocation(state.program, "watched") < 0)
        return;
    if (glIsEnabled(GL_BLEND))
        glGetIntegerv(GL_BLEND_DST_RGB, &state.blend);
    state.format = (GLint)window_target_format();
    state.reads_mipmaps =
        glGetUniformLocation(state.program, "shrunk") >= 0 && bound_texture_has_mipmaps();
    for (int i = 0; i < count; i++)
        if (made[i].context == state.context && made[i].program == state.program &&
            made[i].blend == state.blend && made[i].format == state.format &&
            made[i].reads_mipmaps == state.reads_mipmaps)
            return;
    journal_add("", "machine-code", ",\"on_loop\":%d", gettid() == getpid());
    compile_while_kept("/making-machine-code", state.program);
    made[count++] = state;
}

void __wrap_glDrawElements(GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    make_machine_code();
    if (gettid() == getpid()) { /* a thread draws no pixels */
        simulation_spend(seconds_to_draw());
        draws_queued++;
        window_note_draw();
    }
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

void __wrap_glLinkProgram(GLuint program)
{
    compile_while_kept("/compiling", program);
    __real_glLinkProgram(program);
}

/* A fence is reached through eglGetProcAddress, so it is the program's own call that is wrapped. */
bool __wrap_fence_has_passed(struct fence *fence)
{
    return !(fence->sync && (devices_are_drawing() || is_kept("/drawing"))) &&
           __real_fence_has_passed(fence);
}
