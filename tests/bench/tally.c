#include "tally.h"

#include <GLES2/gl2.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <EGL/egl.h>
#include <GLES2/gl2ext.h>

#include "base/buffer.h"
#include "base/memory.h"

enum { OBJECT_LIMIT = 4096, COPY_INSTRUCTIONS = 17 };

struct code {
    int fragment, vertex, binning, reads;
};

/* VC4 blends in the shader, so each program has machine code for each blend state. */
enum { BLEND_OFF, BLEND_FADE, BLEND_EASE, BLEND_STATES };

static struct {
    struct code latest, variants[BLEND_STATES];
} programs[OBJECT_LIMIT];
static struct {
    double pixels, bytes;
    bool has_mipmaps;
} textures[OBJECT_LIMIT];

static struct code reported;
static struct tally tally;
static struct error fault;
static int messages = -1;
static int trace = -1;
static int last_vertex;

static GLint integer(GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    if (value < 0 || value >= OBJECT_LIMIT)
        abort();
    return value;
}

static int number_before(const char *text, const char *word)
{
    const char *at = strstr(text, word);
    if (!at)
        return 0;
    while (at > text && at[-1] >= '0' && at[-1] <= '9')
        at--;
    return atoi(at);
}

static void on_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                       const GLchar *text, const void *context)
{
    int instructions = number_before(text, " inst,");
    if (!instructions)
        return;
    if (strstr(text, "FRAGMENT"))
        reported.fragment = instructions;
    else if (strstr(text, "COORD") || strstr(text, "_BIN"))
        reported.binning = instructions;
    else
        reported.vertex = instructions;
    if (number_before(text, " loops"))
        error_set(&fault, "a loop is not unrolled, so the shader's length is not its cost");
}

/* VC4 says on stderr alone that it has given up on a shader, and lists its machine code there. */
static void read_stderr(void)
{
    fflush(stderr);
    off_t length = lseek(messages, 0, SEEK_CUR);
    AUTO_FREE char *text = xcalloc(length + 1, 1);
    if (pread(messages, text, length, 0) != length || lseek(messages, 0, SEEK_SET) != 0)
        abort();
    bool in_fragment = false;
    for (char *rest = text; rest;) {
        const char *line = strsep(&rest, "\n");
        if (strstr(line, "ailed to register allocate") || strstr(line, "ailed to compile"))
            error_set(&fault, "the shader does not fit the GPU's registers");
        if (strstr(line, " QPU:")) {
            in_fragment = strstr(line, "FRAGMENT");
            reported.reads = in_fragment ? 0 : reported.reads;
        }
        reported.reads += in_fragment && strstr(line, "load_tmu");
    }
}

static void note_compiles(struct code *code)
{
    read_stderr();
    if (reported.fragment) {
        code->fragment = reported.fragment;
        code->reads = reported.reads;
    }
    code->vertex = reported.vertex ? reported.vertex : code->vertex;
    code->binning = reported.binning ? reported.binning : code->binning;
    reported = (struct code){0};
}

static int blend_state(void)
{
    GLint factor;
    glGetIntegerv(GL_BLEND_SRC_RGB, &factor);
    if (!glIsEnabled(GL_BLEND))
        return BLEND_OFF;
    return factor == GL_CONSTANT_COLOR ? BLEND_FADE : BLEND_EASE;
}

static double pixels_covered(void)
{
    GLint box[4];
    glGetIntegerv(glIsEnabled(GL_SCISSOR_TEST) ? GL_SCISSOR_BOX : GL_VIEWPORT, box);
    return (double)box[2] * box[3];
}

static void listen_to_driver(void)
{
    if (messages < 0)
        messages = memfd_create("stderr", MFD_CLOEXEC);
    if (messages < 0 || dup2(messages, STDERR_FILENO) < 0)
        abort();
    glEnable(GL_DEBUG_OUTPUT_KHR);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS_KHR);
    ((PFNGLDEBUGMESSAGECALLBACKKHRPROC)eglGetProcAddress("glDebugMessageCallbackKHR"))(on_message,
                                                                                       NULL);
    ((PFNGLDEBUGMESSAGECONTROLKHRPROC)eglGetProcAddress("glDebugMessageControlKHR"))(
        GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
}

#define WRAP(name, ...)                                                                            \
    void __real_##name(__VA_ARGS__);                                                               \
    void __wrap_##name(__VA_ARGS__);                                                               \
    void __wrap_##name(__VA_ARGS__)

/* VC4 compiles at the link for a guessed state, and not again if the guess was right. */
WRAP(glLinkProgram, GLuint program)
{
    listen_to_driver();
    note_compiles(&(struct code){0});
    __real_glLinkProgram(program);
    memset(&programs[program % OBJECT_LIMIT], 0, sizeof programs[0]);
    note_compiles(&programs[program % OBJECT_LIMIT].latest);
}

WRAP(glDrawElements, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    note_compiles(&(struct code){0}); /* the driver's own, for a clear or a mipmap */
    __real_glDrawElements(mode, count, type, indices);
    GLint program = integer(GL_CURRENT_PROGRAM);
    struct code *code = &programs[program].variants[blend_state()];
    if (!code->fragment)
        *code = programs[program].latest;
    note_compiles(code);
    if (blend_state() == BLEND_OFF || !programs[program].latest.fragment)
        programs[program].latest = *code;
    if (!code->fragment && !*fault.text)
        error_set(&fault, "the compiler reported no machine code for a shader");

    /* V3D does not report a vertex shader again that it has met in another program. */
    if (code->vertex)
        last_vertex = code->vertex + code->binning;
    int per_vertex = code->vertex ? code->vertex + code->binning : last_vertex;

    double pixels = pixels_covered();
    tally.instructions += pixels * code->fragment + (double)count * per_vertex;
    tally.texture_reads += pixels * code->reads;
    if (trace >= 0)
        dprintf(trace, "  program %d: %d instructions x %.0f pixels, %d+%d x %d vertices\n",
                program, code->fragment, pixels, code->vertex, code->binning, count);
}

WRAP(glTexImage2D, GLenum target, GLint level, GLint internal, GLsizei width, GLsizei height,
     GLint border, GLenum format, GLenum type, const void *pixels)
{
    __real_glTexImage2D(target, level, internal, width, height, border, format, type, pixels);
    GLint texture = integer(GL_TEXTURE_BINDING_2D);
    textures[texture].pixels = (double)width * height;
    textures[texture].bytes =
        textures[texture].pixels * (format == GL_RGBA ? 4 : 1 + (format == GL_LUMINANCE_ALPHA));
    textures[texture].has_mipmaps = false;
}

/* The driver makes each level with a copy of its own, which is not the scene's to report. */
WRAP(glGenerateMipmap, GLenum target)
{
    __real_glGenerateMipmap(target);
    GLint texture = integer(GL_TEXTURE_BINDING_2D);
    textures[texture].has_mipmaps = true;
    tally.instructions += textures[texture].pixels / 3 * COPY_INSTRUCTIONS;
    tally.texture_reads += textures[texture].pixels / 3;
}

WRAP(glDeleteTextures, GLsizei count, const GLuint *names)
{
    __real_glDeleteTextures(count, names);
    for (int i = 0; i < count; i++)
        textures[names[i] % OBJECT_LIMIT].bytes = 0;
}

struct tally tally_take(void)
{
    struct tally taken = tally;
    tally = (struct tally){0};
    return taken;
}

double tally_gpu_bytes(void)
{
    double bytes = 0;
    for (int i = 0; i < OBJECT_LIMIT; i++)
        bytes += textures[i].bytes * (textures[i].has_mipmaps ? 4.0 / 3 : 1);
    return bytes;
}

bool tally_check(struct error *error)
{
    *error = fault;
    fault.text[0] = '\0';
    return !*error->text;
}

void tally_trace(int fd)
{
    trace = fd;
}
