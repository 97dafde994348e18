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

/* The keys that add one are deferred, because these have to follow the scene's own. */
static bool add_hidden_parameter(struct scene *scene, const char *key, const char *name,
                                 const char *choices, struct error *error)
{
    if (scene->parameter_count == PARAMETER_LIMIT ||
        names_index(NAMES(scene->parameters, scene->parameter_count), name) >= 0)
        return fail(error, "'%s' takes the place of a parameter named '%s'; rename or remove one",
                    key, name);
    struct parameter *parameter = &scene->parameters[scene->parameter_count++];
    *parameter =
        (struct parameter){.name = xstrdup(name), .help = xstrdup(""), .type = PARAMETER_CHOICE};
    strings_split(&parameter->choices, choices, ",");
    return true;
}

static bool set_weather_variant(struct scene *scene, void *item, const char *value,
                                struct error *error)
{
    return parse_switch(value, &scene->has_weather_variant, error) &&
           (!scene->has_weather_variant ||
            add_hidden_parameter(scene, "weather-variant", "weather", "unknown,known", error));
}

static bool set_opening(struct scene *scene, void *item, const char *value, struct error *error)
{
    if (!parse_switch(value, &scene->has_opening, error) ||
        (scene->has_opening && !add_hidden_parameter(scene, "opening", "opening", "no,yes", error)))
        return false;
    if (scene->has_opening && scene->has_weather_variant) { /* whose parameter stays the last */
        struct parameter *pair = &scene->parameters[scene->parameter_count - 2];
        struct parameter weather = pair[0];
        pair[0] = pair[1];
        pair[1] = weather;
    }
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
    {"opening", .apply = set_opening, .is_deferred = true},
};

const struct manifest_keys manifest_scene = {scene_itself, KEYS(scene_keys)};
