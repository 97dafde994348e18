#include "scene/pasted.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "glsl/dialect.h"
#include "glsl/source.h"
#include "glsl/survey.h"
#include "scene/shadertoy.h"
#include "sky/feed.h"

static const double WIDEST = 1e6;

void pasted_add_screen(struct scene *scene, const char *shown)
{
    struct pass_spec *screen = scene_add_pass(scene, "screen");
    screen->fragment = (struct code){xstrdup(scene->path), xstrdup(COPY_SHADER)};
    pass_add_alias(screen, "picture", shown);
}

static bool is_the_skys(const char *name)
{
    const char *known;
    const char *type;
    for (int i = 0; sky_feed_describe(i, &known, &type); i++)
        if (!strcmp(name, known))
            return true;
    return false;
}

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

/* Reads the numbers of `0.5`, `true` or `vec2(1.0, 2.0)`. One number stands for all. */
static void read_initial(const char *text, double numbers[VALUE_NUMBERS])
{
    const char *rest = strchr(text, '(') ? strchr(text, '(') + 1 : text;
    double last = !strstr(text, "false");
    for (int i = 0; i < VALUE_NUMBERS; i++) {
        AUTO_FREE char *item = xasprintf("%.*s", (int)strcspn(rest, ","), rest);
        rest += strlen(item) + (rest[strlen(item)] == ',');
        scan_number(&(const char *){item}, &last);
        numbers[i] = clamp(last, -WIDEST, WIDEST);
    }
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
                                    .low = -WIDEST,
                                    .high = WIDEST,
                                    .initial.choice = NO_CHOICE};
    double numbers[VALUE_NUMBERS];
    read_initial(uniform->initial ? uniform->initial : "", numbers);
    memcpy(parameter->initial.numbers, numbers, parameter_size(parameter) * sizeof *numbers);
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
    const struct known_uniform *known = dialect_uniform(name);
    /* GLSL Sandbox gives the last frame to any sampler, and this name is as common as the proper
     * one. */
    if ((known && known->meaning == MEANS_LAST_FRAME) || !strcmp(name, "bb"))
        pass_add_alias(&scene->passes[0], name, scene->passes[0].name);
    else if (names_index(NAMES(scene->textures, scene->texture_count), name) < 0)
        add_picture_beside(scene, name);
}

static void adopt_uniforms(struct scene *scene, const struct survey *survey)
{
    for (int i = 0; i < survey->global_count; i++) {
        const struct global *global = &survey->globals[i];
        if (global->storage != STORAGE_UNIFORM)
            continue;
        if (!strncmp(global->type, "sampler", strlen("sampler")))
            add_sampler(scene, global->name);
        else if (!dialect_uniform(global->name) && !is_the_skys(global->name))
            add_parameter(scene, global);
    }
    for (int i = 0; i < known_uniform_count; i++)
        if (!strcmp(known_uniforms[i].type, "sampler2D") &&
            survey_lacks(survey, known_uniforms[i].name))
            add_sampler(scene, known_uniforms[i].name);
}

/* Many a shader from GLSL Sandbox declares the last frame and never reads it. */
static bool reads_last_frame(const struct pass_spec *pass, const struct survey *survey)
{
    for (int i = 0; i < pass->alias_count; i++) {
        const char *name = pass->aliases[i].sampler;
        if (survey_count(survey, name) > (survey_global(survey, name) != NULL))
            return true;
    }
    return false;
}

bool pasted_load(struct scene *scene, const char *text, struct error *error)
{
    if (strchr("{[", text[strspn(text, " \t\n")]) && text[strspn(text, " \t\n")])
        return shadertoy_load(scene, text, error);

    struct pass_spec *pass = scene_add_pass(scene, "image");
    pass->fragment = (struct code){xstrdup(scene->path), xstrdup(text)};
    struct source source = {0};
    bool ok = source_add_pass(&source, scene, pass, error);
    if (ok) {
        struct survey survey;
        survey_take(&survey, source.text.data);
        adopt_uniforms(scene, &survey);
        scene->mouse_is_in_pixels = survey_uses(&survey, "PROCESSING_COLOR_SHADER") ||
                                    survey_uses(&survey, "PROCESSING_TEXTURE_SHADER");
        if (reads_last_frame(pass, &survey))
            pasted_add_screen(scene, pass->name);
        survey_finish(&survey);
    }
    source_finish(&source);
    return ok;
}
