#include "recorder.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"
#include "listing.h"
#include "render/mesh.h"
#include "render/target.h"
#include "shader_key.h"

/* VC4 blends in the shader, so a program has machine code for each blend state. Every program that
 * may be blended is recorded with blending off, and in each of the states that render/target.h can
 * set. */
static void fade(double weight)
{
    framebuffer_blend(weight, 1 - weight);
}

static void stop_blending(double weight)
{
    glDisable(GL_BLEND);
}

static void (*const blend_setters[])(double) = {stop_blending, fade, framebuffer_mix,
                                                framebuffer_add};

static const char *const parts[] = {"fragment_nir", "fragment_qpu", "vertex_nir", "vertex_qpu",
                                    "binning_qpu"};
static const char NO_REGISTERS[] = "ailed to register allocate";

static const struct compositor *followed;
static cJSON *records;
/* A driver prints nothing for a stage that it has compiled before, so this keeps the last of each
 * part for each text. */
static cJSON *latest;

void __real_glDrawElements(GLenum mode, GLsizei count, GLenum type, const void *indices);

void recorder_follow(const struct compositor *compositor)
{
    followed = compositor;
}

cJSON *recorder_records(void)
{
    if (!records) {
        records = cJSON_CreateObject();
        latest = cJSON_CreateObject();
    }
    return records;
}

/* Draws one triangle with the program, blend state, textures and target that are in use. */
static char *draw_and_capture(void)
{
    static const float corners[] = {-1, -1, 1, -1, -1, 1};
    static const GLushort indices[] = {0, 1, 2};
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    glEnableVertexAttribArray(POSITION_LOCATION);
    glVertexAttribPointer(POSITION_LOCATION, 2, GL_FLOAT, GL_FALSE, 0, corners);

    int messages = memfd_create("driver", MFD_CLOEXEC);
    int saved = dup(STDERR_FILENO);
    fflush(stderr);
    if (messages < 0 || saved < 0 || dup2(messages, STDERR_FILENO) < 0)
        abort();
    __real_glDrawElements(GL_TRIANGLES, COUNT(indices), GL_UNSIGNED_SHORT, indices);
    fflush(stderr);
    dup2(saved, STDERR_FILENO);
    off_t length = lseek(messages, 0, SEEK_END);
    char *text = xcalloc(length + 1, 1);
    if (pread(messages, text, length, 0) != length)
        abort();
    close(messages);
    close(saved);
    return text;
}

static char *name_of(const char *part, struct shader_key key)
{
    return xasprintf("%s %llx", part,
                     (unsigned long long)(strstr(part, "fragment") ? key.fragment : key.vertex));
}

/* A line that is about the shader for binning has COORD or _BIN in it. */
static char *part_name(const char *line, const char *form, struct shader_key key)
{
    bool is_binning = strstr(line, "COORD") || strstr(line, "_BIN");
    const char *stage = strstr(line, "FRAGMENT") ? "fragment" : is_binning ? "binning" : "vertex";
    AUTO_FREE char *part = xasprintf("%s_%s", stage, form);
    return name_of(part, key);
}

static void set_text(cJSON *object, const char *name, const char *text)
{
    cJSON_DeleteItemFromObject(object, name);
    cJSON_AddStringToObject(object, name, text);
}

/* A heading is such as "MESA_SHADER_FRAGMENT prog 3/1 QPU:". One with no slash comes before the
 * driver's own passes. Each listing is also added to `attempts`, with the NIR that it came from. */
static void keep_section(const char *heading, const char *body, struct shader_key key,
                         cJSON *attempts)
{
    if (!strchr(heading, '/'))
        return;
    bool is_listing = strstr(heading, "QPU");
    AUTO_FREE char *nir = part_name(heading, "nir", key);
    AUTO_FREE char *qpu = part_name(heading, "qpu", key);
    set_text(latest, is_listing ? qpu : nir, body);
    if (is_listing) {
        const char *source = cJSON_GetStringValue(cJSON_GetObjectItem(latest, nir));
        const char *texts[] = {source ? source : "", body};
        cJSON_AddItemToArray(attempts, cJSON_CreateStringArray(texts, COUNT(texts)));
    }
}

/* V3D compiles a shader that spills in several ways, and may keep any of them. Its summary gives
 * the length of the one that it kept. */
static void keep_chosen(const char *summary, struct shader_key key, cJSON *attempts)
{
    const char *figures = strstr(summary, "shader: ");
    AUTO_FREE char *nir = part_name(summary, "nir", key);
    AUTO_FREE char *qpu = part_name(summary, "qpu", key);
    while (figures && attempts->child) {
        cJSON *attempt = cJSON_DetachItemFromArray(attempts, cJSON_GetArraySize(attempts) - 1);
        AUTO_FREE char *text = xasprintf("%s%s\n", attempt->child->next->valuestring, summary);
        if (listing_length(text) == atoi(strchr(figures, ' '))) {
            set_text(latest, nir, attempt->child->valuestring);
            set_text(latest, qpu, text);
        }
        cJSON_Delete(attempt);
    }
}

static void keep_sections(char *text, struct shader_key key)
{
    const char *heading = "";
    struct buffer body = {0};
    cJSON *attempts = cJSON_CreateArray();
    for (char *rest = text; rest;) {
        const char *line = strsep(&rest, "\n");
        bool is_summary = text_starts_with(line, LISTING_SUMMARY);
        if (rest && !is_summary && !text_starts_with(line, "MESA_SHADER_")) {
            buffer_printf(&body, "%s\n", line + strspn(line, " "));
            continue;
        }
        keep_section(heading, body.length ? body.data : "", key, attempts);
        if (is_summary)
            keep_chosen(line, key, attempts);
        heading = is_summary ? "" : line;
        buffer_finish(&body);
    }
    buffer_finish(&body);
    cJSON_Delete(attempts);
}

static cJSON *find_entry(char key_text[SHADER_KEY_TEXT_SIZE])
{
    shader_key_print(shader_key_current(), key_text);
    return cJSON_GetObjectItem(recorder_records(), key_text);
}

/* Returns whether the program can run in the blend state that is set. */
static bool record(void)
{
    struct shader_key key = shader_key_current();
    char key_text[SHADER_KEY_TEXT_SIZE];
    cJSON *entry = find_entry(key_text);
    if (entry)
        return !cJSON_HasObjectItem(entry, "error");
    entry = cJSON_AddObjectToObject(records, key_text);
    AUTO_FREE char *text = draw_and_capture();
    if (strstr(text, NO_REGISTERS) || strstr(text, "ailed to compile")) {
        cJSON_AddStringToObject(entry, "error", "the shader does not fit the GPU's registers");
        return false;
    }
    keep_sections(text, key);
    for (int i = 0; i < COUNT(parts); i++) {
        AUTO_FREE char *name = name_of(parts[i], key);
        const char *body = cJSON_GetStringValue(cJSON_GetObjectItem(latest, name));
        cJSON_AddStringToObject(entry, parts[i], body ? body : "");
    }
    return true;
}

/* The same, but it records the other states too. */
static bool record_every_state(void)
{
    bool is_blending = glIsEnabled(GL_BLEND);
    struct blend before = {gl_integer(GL_BLEND_SRC_RGB), gl_integer(GL_BLEND_DST_RGB)};
    bool fits = record();
    for (int i = 0; i < COUNT(blend_setters); i++) {
        blend_setters[i](0.5);
        record();
    }
    (is_blending ? glEnable : glDisable)(GL_BLEND);
    glBlendFunc(before.source, before.destination);
    return fits;
}

/* Only a scene's last pass and moonpane's own programs are blended. */
static bool is_never_blended(GLuint program)
{
    const struct layer *layer = followed->pending ? followed->pending : followed->current;
    return program != layer_screen_pass(layer)->program->id && program != followed->gpu->copy->id &&
           program != followed->gpu->compose->id;
}

void __wrap_glDrawElements(GLenum mode, GLsizei count, GLenum type, const void *indices);
void __wrap_glDrawElements(GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    bool fits = is_never_blended(gl_integer(GL_CURRENT_PROGRAM)) ? record() : record_every_state();
    if (!fits) /* the probe of a user's pass looks for the driver's message */
        dprintf(STDERR_FILENO, "F%s\n", NO_REGISTERS);
}

/* A program such as the plain copy may not have been drawn yet, and be needed later. */
WRAP(glDeleteProgram, GLuint program)
{
    GLint is_linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (is_linked) {
        GLuint framebuffer = gl_integer(GL_FRAMEBUFFER_BINDING);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glUseProgram(program);
        if (!find_entry((char[SHADER_KEY_TEXT_SIZE]){0}))
            record_every_state();
        glUseProgram(0);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    }
    __real_glDeleteProgram(program);
}
