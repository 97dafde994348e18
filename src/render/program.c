#include "render/program.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "glsl/compiler_log.h"
#include "render/mesh.h"

/* Of users' spare programs together. Mesa holds up to 400 bytes for each character. */
enum { SPARE_CODE = 32 << 10 };

/* Why a program could not be made. */
struct failure {
    GLenum stage; /* whose shader did not compile, or 0 if they did not link */
    char log[8192];
};

struct program_text program_text_of(const struct shader_pair *shaders)
{
    return (struct program_text){source_text(&shaders->vertex), source_text(&shaders->fragment),
                                 shaders->may_discard, shaders->fakes_derivatives,
                                 shaders->flattens};
}

struct program_text program_text_copy(const struct program_text *text)
{
    struct program_text copy = *text;
    copy.vertex = xstrdup(text->vertex);
    copy.fragment = xstrdup(text->fragment);
    return copy;
}

bool program_text_equal(const struct program_text *a, const struct program_text *b)
{
    return !strcmp(a->fragment, b->fragment) && !strcmp(a->vertex, b->vertex);
}

void program_text_finish(struct program_text *text)
{
    free(text->vertex);
    free(text->fragment);
    *text = (struct program_text){0};
}

static bool attach(GLuint program, GLenum stage, const char *text, struct failure *failure)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled) {
        glAttachShader(program, shader);
    } else {
        failure->stage = stage;
        glGetShaderInfoLog(shader, sizeof failure->log, NULL, failure->log);
    }
    glDeleteShader(shader);
    return compiled;
}

static bool build(GLuint program, const struct program_text *text, struct failure *failure)
{
    if (!attach(program, GL_VERTEX_SHADER, text->vertex, failure) ||
        !attach(program, GL_FRAGMENT_SHADER, text->fragment, failure))
        return false;
    glBindAttribLocation(program, POSITION_LOCATION, POSITION_ATTRIBUTE);
    glLinkProgram(program);
    GLuint shaders[2]; /* Mesa keeps each one's whole syntax tree for as long as it is attached */
    glGetAttachedShaders(program, COUNT(shaders), NULL, shaders);
    glDetachShader(program, shaders[0]);
    glDetachShader(program, shaders[1]);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        glGetProgramInfoLog(program, sizeof failure->log, NULL, failure->log);
    return linked;
}

static int component_count(GLenum type)
{
    static const struct {
        GLenum type;
        int count;
    } types[] = {
        {GL_FLOAT, 1},      {GL_FLOAT_VEC2, 2}, {GL_FLOAT_VEC3, 3},  {GL_FLOAT_VEC4, 4},
        {GL_INT, 1},        {GL_INT_VEC2, 2},   {GL_INT_VEC3, 3},    {GL_INT_VEC4, 4},
        {GL_BOOL, 1},       {GL_BOOL_VEC2, 2},  {GL_BOOL_VEC3, 3},   {GL_BOOL_VEC4, 4},
        {GL_FLOAT_MAT2, 4}, {GL_FLOAT_MAT3, 9}, {GL_FLOAT_MAT4, 16},
    };
    for (int i = 0; i < COUNT(types); i++)
        if (types[i].type == type)
            return types[i].count;
    return 0;
}

static void add_uniform(struct program *program, const char *name, GLenum type)
{
    struct uniform uniform = {NULL, glGetUniformLocation(program->id, name), type,
                              component_count(type)};
    if (!strcmp(name, TURN_UNIFORM)) {
        program->turn = uniform;
    } else if (!strcmp(name, ORIGIN_UNIFORM)) {
        program->origin = uniform;
    } else if (uniform.location >= 0) {
        uniform.name = xstrdup(name);
        *APPEND(program->uniforms, program->uniform_count) = uniform;
    }
}

/* Each element of an array counts as a uniform. Nothing can feed more than four. */
static void list_uniforms(struct program *program)
{
    GLint count = 0;
    glGetProgramiv(program->id, GL_ACTIVE_UNIFORMS, &count);
    for (int i = 0; i < count; i++) {
        char name[256];
        GLint elements;
        GLenum type;
        glGetActiveUniform(program->id, i, sizeof name, NULL, &elements, &type, name);
        bool is_array = text_ends_with(name, "[0]");
        for (int element = 0; element < MIN(elements, is_array ? 4 : 1); element++) {
            if (is_array)
                name[strlen(name) - 2] = (char)('0' + element);
            add_uniform(program, name, type);
        }
    }
}

static void program_destroy(struct program *program)
{
    glDeleteProgram(program->id);
    for (int i = 0; i < program->uniform_count; i++)
        free(program->uniforms[i].name);
    free(program->uniforms);
    program_text_finish(&program->text);
    free(program);
}

static struct program *create(const struct program_text *text, struct failure *failure)
{
    struct program *program = xcalloc(1, sizeof *program);
    program->id = glCreateProgram();
    if (!build(program->id, text, failure)) {
        program_destroy(program);
        return NULL;
    }
    program->text = program_text_copy(text);
    list_uniforms(program);
    return program;
}

void program_cache_trim(struct program_cache *cache)
{
    int spares = 0;
    size_t code = 0;
    for (struct program **link = &cache->first; *link;) {
        struct program *program = *link;
        code += program->users ? 0 : program->code_length;
        if (!program->users &&
            (++spares > SPARE_PROGRAMS || (program->code_length && code > SPARE_CODE))) {
            *link = program->next;
            program_destroy(program);
        } else {
            link = &program->next;
        }
    }
}

struct program *program_adopt(struct program_cache *cache, struct program *program)
{
    program->users++;
    program->next = cache->first;
    cache->first = program;
    return program;
}

struct program *program_find(struct program_cache *cache, const struct program_text *text)
{
    for (struct program **link = &cache->first; *link; link = &(*link)->next) {
        struct program *program = *link;
        if (program_text_equal(&program->text, text)) {
            *link = program->next;
            return program_adopt(cache, program);
        }
    }
    return NULL;
}

bool program_cache_has(const struct program_cache *cache, const struct program_text *text)
{
    const struct program *program = cache->first;
    while (program && !program_text_equal(&program->text, text))
        program = program->next;
    return program;
}

static struct program *find_or_create(struct program_cache *cache, const struct program_text *text,
                                      struct failure *failure)
{
    struct program *cached = program_find(cache, text);
    struct program *made = cached ? NULL : create(text, failure);
    return made ? program_adopt(cache, made) : cached;
}

struct program *program_link(struct program_cache *cache, const struct program_text *text)
{
    return find_or_create(cache, text, &(struct failure){0});
}

struct program *program_acquire(struct program_cache *cache, const struct shader_pair *shaders,
                                int *line, struct error *error)
{
    struct program_text text = program_text_of(shaders);
    struct failure failure = {0};
    struct program *program = find_or_create(cache, &text, &failure);
    program_text_finish(&text);
    if (program)
        return program;
    int first_line = compiler_log_explain(failure.stage == GL_VERTEX_SHADER ? &shaders->vertex
                                                                            : &shaders->fragment,
                                          failure.log, error);
    *line = failure.stage ? first_line : INT32_MAX;
    return NULL;
}

void program_release(struct program *program)
{
    if (program)
        program->users--;
}

void program_cache_finish(struct program_cache *cache)
{
    while (cache->first) {
        struct program *program = cache->first;
        cache->first = program->next;
        program_destroy(program);
    }
}

void program_use(const struct program *program, const struct placement *placement)
{
    static const float turns[4][UNIFORM_FLOATS] = {
        {1, 0, 0, 1}, {0, -1, 1, 0}, {-1, 0, 0, -1}, {0, 1, -1, 0}};
    const float *turn = turns[placement->rotation / 90];
    struct size area = placement->size;
    const float origin[UNIFORM_FLOATS] = {
        (float)(placement->x + (turn[0] + turn[2] < 0 ? area.width : 0)),
        (float)(placement->y + (turn[1] + turn[3] < 0 ? area.height : 0))};

    glBindFramebuffer(GL_FRAMEBUFFER, placement->framebuffer);
    glViewport(placement->x, placement->y, area.width, area.height);
    glUseProgram(program->id);
    uniform_set(&program->turn, turn);
    uniform_set(&program->origin, origin);
}

void uniform_set(const struct uniform *uniform, const float values[UNIFORM_FLOATS])
{
    static const PFNGLUNIFORM1FVPROC set_floats[] = {glUniform1fv, glUniform2fv, glUniform3fv,
                                                     glUniform4fv};
    static const PFNGLUNIFORM1IVPROC set_integers[] = {glUniform1iv, glUniform2iv, glUniform3iv,
                                                       glUniform4iv};
    GLint integers[4];
    switch (uniform->type) {
    case GL_FLOAT_MAT2:
        glUniformMatrix2fv(uniform->location, 1, GL_FALSE, values);
        break;
    case GL_FLOAT_MAT3:
        glUniformMatrix3fv(uniform->location, 1, GL_FALSE, values);
        break;
    case GL_FLOAT_MAT4:
        glUniformMatrix4fv(uniform->location, 1, GL_FALSE, values);
        break;
    case GL_FLOAT:
    case GL_FLOAT_VEC2:
    case GL_FLOAT_VEC3:
    case GL_FLOAT_VEC4:
        set_floats[uniform->count - 1](uniform->location, 1, values);
        break;
    default:
        for (int i = 0; i < COUNT(integers); i++)
            integers[i] = (GLint)lroundf(values[i]);
        if (uniform->count)
            set_integers[uniform->count - 1](uniform->location, 1, integers);
    }
}
