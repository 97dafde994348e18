/* [texture NAME] */
#include "base/memory.h"
#include "base/parse.h"
#include "landscape/source.h"
#include "manifest/keys.h"

static void *add_texture(struct scene *scene, const char *name)
{
    struct texture_spec *texture = &scene->textures[scene->texture_count++];
    *texture = (struct texture_spec){.name = xstrdup(name), .sampling.repeat = true};
    return texture;
}

static bool set_file(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_find_file(scene, value, &((struct texture_spec *)item)->path, error);
}

static bool parse_height_scale(const char *text, double *height_scale, struct error *error)
{
    return parse_number(text, 1e-6, 1, height_scale, error);
}

static bool set_relief(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_height_scale(value, &((struct texture_spec *)item)->height_scale, error);
}

static bool set_replacement(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct texture_spec *texture = item;
    struct strings names = {0};
    strings_split(&names, value, ",");
    for (int i = 0; i < names.count && !texture->replaced; i++) {
        if (!folders_have(&scene->folders, scene->home, scene->path, names.items[i]))
            continue;
        texture->replaced = true;
        texture->height_scale = 0;
        manifest_find_file(scene, names.items[i], &texture->path, error);
    }
    strings_finish(&names);
    return texture->path;
}

static bool set_replacement_relief(struct scene *scene, void *item, const char *value,
                                   struct error *error)
{
    struct texture_spec *texture = item;
    double unused;
    return parse_height_scale(value, texture->replaced ? &texture->height_scale : &unused, error);
}

static bool set_texture_filter(struct scene *scene, void *item, const char *value,
                               struct error *error)
{
    return manifest_parse_filter(value, &((struct texture_spec *)item)->sampling, error);
}

static bool set_texture_wrap(struct scene *scene, void *item, const char *value,
                             struct error *error)
{
    return manifest_parse_wrap(value, &((struct texture_spec *)item)->sampling, error);
}

static bool set_landscape(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct texture_spec *texture = item;
    int index = scene_find_parameter(scene, value, error);
    if (index < 0)
        return false;
    struct parameter *parameter = &scene->parameters[index];
    if (parameter->type != PARAMETER_CHOICE || parameter->is_choice_uniform)
        return fail(error, "'%s' must have 'choices', and no 'type', 'range' or 'choice-as'",
                    value);
    texture->takes_landscapes = parameter->takes_landscapes = true;
    texture->landscape_parameter = index;
    if (!landscapes_list(&scene->folders.scenes, &parameter->choices, &parameter->landscapes))
        scene_add_notice(scene, "only the first %d landscapes can be chosen; remove some",
                         LANDSCAPE_LIMIT);
    return true;
}

static const struct manifest_key texture_keys[] = {
    {"file", .apply = set_file, .required = true},
    {"relief", .apply = set_relief},
    {"replacement", .apply = set_replacement},
    {"replacement-relief", .apply = set_replacement_relief},
    {"filter", .apply = set_texture_filter},
    {"wrap", .apply = set_texture_wrap},
    {"landscape", .apply = set_landscape, .is_deferred = true},
};

const struct manifest_keys manifest_texture = {add_texture, KEYS(texture_keys)};
