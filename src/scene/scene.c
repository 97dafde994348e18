#include "scene/scene.h"

#include <stdio.h>

#include "base/memory.h"
#include "landscape/source.h"

enum { DEFAULT_STRIPS = 16, NOTICE_LIMIT = 8 };

void scene_add_notice(struct scene *scene, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    AUTO_FREE char *notice = xvasprintf(format, args);
    va_end(args);
    struct strings *notices = &scene->notices;
    if (notices->count < NOTICE_LIMIT &&
        names_index(NAMES(notices->items, notices->count), notice) < 0)
        strings_add(notices, notice);
}

struct texture_spec *scene_add_placeholder(struct scene *scene, const char *name,
                                           const char *picture)
{
    if (scene->texture_count == TEXTURE_LIMIT)
        return NULL;
    struct texture_spec *texture = &scene->textures[scene->texture_count++];
    *texture = (struct texture_spec){
        .name = xstrdup(name),
        .path = xasprintf("%s/textures/%s.png", scene->folders.data, picture)};
    return texture;
}

void scene_add_noise(struct scene *scene, const char *name)
{
    struct texture_spec *texture = scene_add_placeholder(scene, name, "noise");
    if (texture)
        texture->sampling = NOISE_SAMPLING;
}

struct pass_spec *scene_add_pass(struct scene *scene, const char *name)
{
    struct pass_spec *pass = &scene->passes[scene->pass_count++];
    *pass = (struct pass_spec){.name = xstrdup(name),
                               .grid = {1, 1},
                               .relative_size = 1,
                               .strips = DEFAULT_STRIPS,
                               .ease_strips = 1};
    return pass;
}

struct input_alias *pass_add_alias(struct pass_spec *pass, const char *sampler, const char *source)
{
    struct input_alias *alias = APPEND(pass->aliases, pass->alias_count);
    *alias = (struct input_alias){.sampler = xstrdup(sampler), .source = xstrdup(source)};
    return alias;
}

void scene_add_copy_pass(struct scene *scene, const char *shown)
{
    struct pass_spec *screen = scene_add_pass(scene, "screen");
    screen->fragment = (struct code){xstrdup(scene->path), xstrdup(COPY_SHADER)};
    pass_add_alias(screen, "picture", shown);
}

struct scene *scene_create(char *name, char *path, char *home, const struct folders *folders)
{
    struct scene *scene = scene_ref(xcalloc(1, sizeof *scene));
    scene->name = name;
    scene->path = path;
    scene->home = home;
    scene->description = xstrdup("");
    folders_copy(&scene->folders, folders);
    return scene;
}

struct scene *scene_ref(struct scene *scene)
{
    scene->references++;
    return scene;
}

static void pass_spec_finish(struct pass_spec *pass)
{
    for (int i = 0; i < pass->alias_count; i++) {
        free(pass->aliases[i].sampler);
        free(pass->aliases[i].source);
    }
    free(pass->aliases);
    free(pass->name);
    free(pass->prelude);
    free(pass->width_formula);
    free(pass->height_formula);
    free(pass->fragment.path);
    free(pass->fragment.text);
    free(pass->vertex_path);
}

void scene_unref(struct scene *scene)
{
    if (!scene || --scene->references > 0)
        return;
    for (int i = 0; i < scene->parameter_count; i++)
        parameter_finish(&scene->parameters[i]);
    for (int i = 0; i < scene->phase_count; i++)
        free(scene->phases[i].name);
    for (int i = 0; i < scene->texture_count; i++) {
        free(scene->textures[i].name);
        free(scene->textures[i].path);
    }
    for (int i = 0; i < scene->pass_count; i++)
        pass_spec_finish(&scene->passes[i]);
    folders_finish(&scene->folders);
    free(scene->name);
    free(scene->description);
    free(scene->path);
    free(scene->home);
    free(scene->common.path);
    free(scene->common.text);
    strings_finish(&scene->notices);
    free(scene);
}

bool scene_has_keys(const struct scene *scene)
{
    for (int i = 0; i < scene->pass_count; i++)
        if (scene->passes[i].redraw == REDRAW_AS_KEYS)
            return true;
    return false;
}

int scene_find_parameter(const struct scene *scene, const char *name, struct error *error)
{
    AUTO_FREE char *kind = xasprintf("%s parameter", scene->name);
    return names_find(NAMES(scene->parameters, scene_public_parameters(scene)), name, kind, error);
}

void scene_default_values(const struct scene *scene, struct value values[PARAMETER_LIMIT])
{
    for (int i = 0; i < scene->parameter_count; i++)
        values[i] = scene->parameters[i].initial;
}

bool scene_set_value(const struct scene *scene, struct value values[PARAMETER_LIMIT],
                     const char *name, const char *text, struct error *error)
{
    int index = scene_find_parameter(scene, name, error);
    if (index < 0)
        return false;
    const struct parameter *parameter = &scene->parameters[index];
    if (parameter_parse(parameter, text, &values[index], error)) {
        values[index].is_set = true;
        return true;
    }
    if (!parameter_can_follow_weather(parameter))
        return false;
    if (!name_equal(text, "weather"))
        return fail(error, "%s; or give 'weather', to follow that", error->text);
    values[index] = parameter->initial;
    return true;
}

bool scene_is_opening(const struct scene *scene, const struct value *values)
{
    return scene->has_opening && values[scene_public_parameters(scene)].choice;
}

void scene_choose_opening(const struct scene *scene, struct value *values, bool is_opening)
{
    if (scene->has_opening)
        values[scene_public_parameters(scene)].choice = is_opening;
}

/* Whether an earlier choice is a landscape of the same kind, and so has the same shaders. */
static bool repeats_landscape(const struct parameter *parameter, int choice)
{
    const char *path = parameter_landscape(parameter, choice);
    for (const char *earlier; path && (earlier = parameter_landscape(parameter, --choice));)
        if (landscape_is_panorama(earlier) == landscape_is_panorama(path))
            return true;
    return false;
}

bool scene_next_variant(const struct scene *scene, struct variant *variant)
{
    int skip = variant->count++;
    scene_default_values(scene, variant->values);
    if (skip == 0)
        return true;
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        int first = parameter->type == PARAMETER_CHOICE ? 0 : NO_CHOICE;
        for (int choice = first; choice < parameter->choices.count; choice++) {
            if (!parameter_compiles_apart(parameter, choice, parameter->initial.choice) ||
                repeats_landscape(parameter, choice) || --skip > 0)
                continue;
            char text[VALUE_TEXT_SIZE];
            variant->values[i] =
                (struct value){choice, .numbers = {(parameter->low + parameter->high) / 2}};
            parameter_format(parameter, &variant->values[i], text);
            snprintf(variant->label, sizeof variant->label, "%s=%s", parameter->name, text);
            return true;
        }
    }
    if (!scene->has_opening || !scene->has_weather_variant || skip > 1)
        return false;
    for (int i = scene_public_parameters(scene); i < scene->parameter_count; i++)
        variant->values[i].choice = 1;
    snprintf(variant->label, sizeof variant->label, "opening=yes,weather=known");
    return true;
}
