/* [scene] */
#include "base/memory.h"
#include "base/parse.h"
#include "manifest/keys.h"

enum { MANIFEST_FORMAT = 1 };

static void *scene_itself(struct scene *scene, const char *name)
{
    return scene;
}

static bool set_format(struct scene *scene, void *item, const char *value, struct error *error)
{
    int format;
    return parse_integer(value, 1, MANIFEST_FORMAT, &format, error) ||
           fail(error, "this moonpane reads format %d, not '%s'; upgrade it", MANIFEST_FORMAT,
                value);
}

static bool set_description(struct scene *scene, void *item, const char *value, struct error *error)
{
    replace_string(&scene->description, value);
    return true;
}

static bool set_common(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_find_file(scene, value, &scene->common.path, error);
}

/* It is deferred because the hidden parameter that it adds has to be the last. */
static bool set_weather_variant(struct scene *scene, void *item, const char *value,
                                struct error *error)
{
    static const char name[] = "weather";
    if (!parse_switch(value, &scene->has_weather_variant, error))
        return false;
    if (!scene->has_weather_variant)
        return true;
    if (scene->parameter_count == PARAMETER_LIMIT ||
        names_index(NAMES(scene->parameters, scene->parameter_count), name) >= 0)
        return fail(
            error,
            "'weather-variant' takes the place of a parameter named '%s'; rename or remove one",
            name);
    struct parameter *parameter = &scene->parameters[scene->parameter_count++];
    *parameter =
        (struct parameter){.name = xstrdup(name), .help = xstrdup(""), .type = PARAMETER_CHOICE};
    strings_add(&parameter->choices, "unknown");
    strings_add(&parameter->choices, "known");
    return true;
}

static bool set_key_period(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_duration(value, 0.1, 600, &scene->key_period, error);
}

static const struct manifest_key scene_keys[] = {
    {"format", .apply = set_format},
    {"description", .apply = set_description, .is_prose = true},
    {"common", .apply = set_common},
    {"key-period", .apply = set_key_period},
    {"weather-variant", .apply = set_weather_variant, .is_deferred = true},
};

const struct manifest_keys manifest_scene = {scene_itself, KEYS(scene_keys)};
