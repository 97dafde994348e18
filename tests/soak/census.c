/* Linked over the real program: `get census` replies with the heap and the GL objects it holds, and
 * with how often the daemon has given the heap's gaps back to the kernel. `get trimmed` gives them
 * back first. `list` also counts the scenes that it has yet to try in the background. */
#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <malloc.h>

#include "daemon/scene_reports.h"
#include "heap.h"

cJSON *__real_report_values(const struct player *player, const char *key, struct error *error);
cJSON *__wrap_report_values(const struct player *player, const char *key, struct error *error);
cJSON *__real_report_scenes(const struct catalogue *catalogue);
cJSON *__wrap_report_scenes(const struct catalogue *catalogue);
int __real_malloc_trim(size_t pad);
int __wrap_malloc_trim(size_t pad);

static int trims;

int __wrap_malloc_trim(size_t pad)
{
    trims++;
    return __real_malloc_trim(pad);
}

/* GL cannot list its objects. It numbers them upward, or fills the lowest gap, so every one in use
 * is below the next free number or not far above it. */
static GLuint highest_name(void)
{
    GLuint texture;
    GLuint buffer;
    GLuint framebuffer;
    GLuint shader = glCreateShader(GL_VERTEX_SHADER); /* programs share its numbers */
    glGenTextures(1, &texture);
    glGenBuffers(1, &buffer);
    glGenFramebuffers(1, &framebuffer);
    glDeleteShader(shader);
    glDeleteTextures(1, &texture);
    glDeleteBuffers(1, &buffer);
    glDeleteFramebuffers(1, &framebuffer);
    return MAX(MAX(shader, texture), MAX(buffer, framebuffer)) + 1024;
}

static int count_objects(GLboolean (*exists)(GLuint name), GLuint highest)
{
    int count = 0;
    for (GLuint name = 1; name <= highest; name++)
        count += exists(name);
    return count;
}

cJSON *__wrap_report_values(const struct player *player, const char *key, struct error *error)
{
    static const struct {
        const char *name;
        GLboolean (*exists)(GLuint name);
    } kinds[] = {
        {"textures", glIsTexture},         {"buffers", glIsBuffer},
        {"framebuffers", glIsFramebuffer}, {"renderbuffers", glIsRenderbuffer},
        {"programs", glIsProgram},         {"shaders", glIsShader},
    };
    if (key && name_equal(key, "trimmed"))
        __real_malloc_trim(0);
    else if (!key || !name_equal(key, "census"))
        return __real_report_values(player, key, error);
    struct mallinfo2 heap = mallinfo2();
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddTrueToObject(reply, "ok");
    cJSON_AddNumberToObject(reply, "heap", (double)heap_in_use());
    cJSON_AddNumberToObject(reply, "heap_with_gaps", (double)(heap.arena + heap.hblkhd));
    cJSON_AddNumberToObject(reply, "trims", trims);
    GLuint highest = eglGetCurrentContext() == EGL_NO_CONTEXT ? 0 : highest_name();
    cJSON *objects = cJSON_AddObjectToObject(reply, "objects");
    for (int i = 0; i < COUNT(kinds); i++)
        cJSON_AddNumberToObject(objects, kinds[i].name, count_objects(kinds[i].exists, highest));
    return reply;
}

cJSON *__wrap_report_scenes(const struct catalogue *catalogue)
{
    int untried = 0;
    for (int i = 0; i < catalogue->count; i++)
        untried += catalogue->entries[i].is_untried;
    cJSON *reply = __real_report_scenes(catalogue);
    cJSON_AddNumberToObject(reply, "untried", untried);
    return reply;
}
