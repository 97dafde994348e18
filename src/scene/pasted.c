#include "scene/pasted.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "glsl/constant.h"
#include "glsl/dialect.h"
#include "glsl/symbols.h"
#include "scene/shaders.h"
#include "sky/feeds.h"

static const double USUAL_LIMIT = 1e6;

enum { SAMPLER_LIMIT = 64 }; /* each one means a search of the scene folders */

static bool type_for(const char *glsl, enum parameter_type *type)
{
    static const struct {
        const char *name;
        enum parameter_type type;
    } types[] = {{"float", PARAMETER_NUMBER}, {"int", PARAMETER_INTEGER},
                 {"bool", PARAMETER_SWITCH},  {"vec2", PARAMETER_VEC2},
                 {"vec3", PARAMETER_VEC3},    {"vec4", PARAMETER_VEC4}};
    int index = names_index(TABLE(types), glsl);
    *type = types[MAX(index, 0)].type;
    return index >= 0;
}

/* Returns false if the value is not just what the text says. */
static bool set_initial(struct parameter *parameter, const char *text)
{
    double numbers[CONSTANT_SIZE];
    bool is_exact = constant_evaluate(text, numbers);
    for (int i = 0; i < parameter_size(parameter); i++) {
        double number = clamp(numbers[i], -NUMBER_LIMIT, NUMBER_LIMIT);
        if (parameter->type == PARAMETER_SWITCH)
            number = number != 0;
        else if (parameter->type == PARAMETER_INTEGER)
            number = trunc(number);
        if (fabs(number) > USUAL_LIMIT) {
            parameter->low = -NUMBER_LIMIT;
            parameter->high = NUMBER_LIMIT;
        }
        is_exact &= number == numbers[i];
        parameter->initial.numbers[i] = number;
    }
    return is_exact;
}

/* With nothing to go on it is 1, which as a factor or a divisor does least harm. */
static void add_parameter(struct scene *scene, const struct global *uniform)
{
    enum parameter_type type;
    if (uniform->is_array || !type_for(uniform->type, &type) ||
        scene->parameter_count == PARAMETER_LIMIT ||
        names_index(NAMES(scene->parameters, scene->parameter_count), uniform->name) >= 0)
        return;
    struct parameter *parameter = &scene->parameters[scene->parameter_count++];
    *parameter = (struct parameter){.name = xstrdup(uniform->name),
                                    .help = xstrdup("A uniform of the shader"),
                                    .type = type,
                                    .low = -USUAL_LIMIT,
                                    .high = USUAL_LIMIT,
                                    .initial.choice = NO_CHOICE};
    if (set_initial(parameter, uniform->initial ? uniform->initial : "1") || scene->notice)
        return;
    char value[VALUE_TEXT_SIZE];
    parameter_format(parameter, &parameter->initial, value);
    scene->notice = xasprintf("the uniform '%s' starts at %s, which may not be what the shader "
                              "says; give it plain numbers, of up to a billion",
                              uniform->name, value);
}

/* waves.iChannel0.png, beside waves.frag, feeds its iChannel0. */
static void add_picture_beside(struct scene *scene, const char *sampler)
{
    static const char *const endings[] = {"png", "jpg", "jpeg"};
    for (int i = 0; i < COUNT(endings) && scene->texture_count < TEXTURE_LIMIT; i++) {
        struct error ignored;
        AUTO_FREE char *name = xasprintf("%s.%s.%s", scene->name, sampler, endings[i]);
        char *path = folders_find(&scene->folders, scene->home, scene->path, name, &ignored);
        if (path) {
            scene->textures[scene->texture_count++] = (struct texture_spec){
                xstrdup(sampler), path, .sampling = {.filter = FILTER_MIPMAP, .repeat = true}};
            return;
        }
    }
}

static void add_sampler(struct scene *scene, const char *name)
{
    if (dialect_is_last_frame(name))
        pass_add_alias(&scene->passes[0], name, scene->passes[0].name);
    else if (names_index(NAMES(scene->textures, scene->texture_count), name) < 0)
        add_picture_beside(scene, name);
}

static void adopt_uniforms(struct scene *scene, const struct symbols *symbols)
{
    int samplers = 0;
    for (int i = 0; i < symbols->global_count; i++) {
        const struct global *global = &symbols->globals[i];
        if (global->storage != STORAGE_UNIFORM)
            continue;
        bool is_sampler = text_starts_with(global->type, "sampler");
        if (is_sampler && samplers++ < SAMPLER_LIMIT)
            add_sampler(scene, global->name);
        else if (!is_sampler && !dialect_uniform(global->name) && !feeds_have_uniform(global->name))
            add_parameter(scene, global);
    }
    for (int i = 0; i < known_uniform_count; i++)
        if (!strcmp(known_uniforms[i].type, "sampler2D") &&
            symbols_lack(symbols, known_uniforms[i].name))
            add_sampler(scene, known_uniforms[i].name);
}

/* Many a shader from GLSL Sandbox declares the last frame and never reads it. */
static bool reads_last_frame(const struct pass_spec *pass, const struct symbols *symbols)
{
    for (int i = 0; i < pass->alias_count; i++) {
        const char *name = pass->aliases[i].sampler;
        if (symbols_count(symbols, name) > (symbols_global(symbols, name) != NULL))
            return true;
    }
    return false;
}

bool pasted_load(struct scene *scene, const char *text, struct error *error)
{
    struct pass_spec *pass = scene_add_pass(scene, "image");
    pass->fragment = (struct code){xstrdup(scene->path), xstrdup(text)};
    struct source source = {0};
    struct shader_spec spec = scene_shader_spec(scene, pass);
    bool ok = shader_expand_fragment(&source, &spec, error);
    if (ok) {
        struct symbols symbols;
        symbols_scan(&symbols, source.text.data);
        adopt_uniforms(scene, &symbols);
        scene->mouse_is_in_pixels = symbols_use(&symbols, "PROCESSING_COLOR_SHADER") ||
                                    symbols_use(&symbols, "PROCESSING_TEXTURE_SHADER");
        if (reads_last_frame(pass, &symbols))
            scene_add_copy_pass(scene, pass->name);
        symbols_finish(&symbols);
    }
    source_finish(&source);
    return ok;
}
