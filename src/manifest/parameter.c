/* [parameter NAME] */
#include "base/memory.h"
#include "base/parse.h"
#include "manifest/keys.h"
#include "scene/weather.h"

static void *add_parameter(struct scene *scene, const char *name)
{
    struct parameter *parameter = &scene->parameters[scene->parameter_count++];
    *parameter = (struct parameter){.name = xstrdup(name), .help = xstrdup(""), .high = 1};
    return parameter;
}

static bool set_choices(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct parameter *parameter = item;
    parameter->type = PARAMETER_CHOICE;
    strings_split(&parameter->choices, value, ", \t");
    struct strings between_commas = {0};
    strings_split(&between_commas, value, ",");
    if (between_commas.count > 1 && between_commas.count < parameter->choices.count)
        scene_add_notice(scene, "each word is a choice; join the words of one with hyphens");
    strings_finish(&between_commas);
    for (int i = 0; i < parameter->choices.count; i++)
        if (!manifest_name_is_valid(parameter->choices.items[i]))
            return fail(error, "'%s' is not a word of up to %d letters, digits and hyphens",
                        parameter->choices.items[i], NAME_LIMIT);
    return true;
}

static bool set_choice_as(struct scene *scene, void *item, const char *value, struct error *error)
{
    static const char *const names[] = {"macro", "uniform"};
    struct parameter *parameter = item;
    if (!parameter->choices.count)
        return fail(error, "there is nothing to choose; add 'choices = WORD, WORD'");
    int index = names_find(TABLE(names), value, "way", error);
    parameter->is_choice_uniform = index == 1;
    return index >= 0;
}

static bool set_type(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct parameter *parameter = item;
    if (!parameter_type_parse(value, &parameter->type, error))
        return false;
    if (parameter->type == PARAMETER_ANGLE) {
        parameter->low = -360;
        parameter->high = 360;
    }
    return true;
}

static bool set_range(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct parameter *parameter = item;
    if (parameter->type == PARAMETER_CHOICE)
        parameter->type = PARAMETER_NUMBER;
    if (!parameter_has_range(parameter))
        return fail(error, "a %s has no range", parameter_type_name(parameter->type));
    return parse_range(value, NUMBER_LIMIT, &parameter->low, &parameter->high, error);
}

static bool set_default(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct parameter *parameter = item;
    return parameter_parse(parameter, value, &parameter->initial, error);
}

static bool set_help(struct scene *scene, void *item, const char *value, struct error *error)
{
    replace_string(&((struct parameter *)item)->help, value);
    return true;
}

static bool set_weather(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct parameter *parameter = item;
    int quantity = names_find(TABLE(weather_kinds), value, "weather value", error);
    if (quantity < 0)
        return false;
    if (quantity == WEATHER_WIND_FROM && parameter->type != PARAMETER_ANGLE)
        return fail(error, "only an angle can follow wind-from; add 'type = angle'");
    if (quantity != WEATHER_WIND_FROM && parameter->type != PARAMETER_NUMBER)
        return fail(error, "only a number can follow %s; take out 'type'", value);
    if (parameter->initial.choice != NO_CHOICE)
        return fail(error, "the weather cannot replace a word; give a number as the default");
    parameter->weather = (struct weather_link){true,           quantity,
                                               parameter->low, parameter->high,
                                               NO_PARAMETER,   weather_facing_index("auto")};
    return true;
}

static bool set_weather_range(struct scene *scene, void *item, const char *value,
                              struct error *error)
{
    struct weather_link *link = &((struct parameter *)item)->weather;
    if (!link->is_linked || link->quantity == WEATHER_WIND_FROM)
        return fail(error, "there is no amount to scale; add a line such as 'weather = rain'");
    return parse_range(value, NUMBER_LIMIT, &link->low, &link->high, error);
}

static bool set_facing(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct weather_link *link = &((struct parameter *)item)->weather;
    if (!link->is_linked || link->quantity != WEATHER_WIND_FROM)
        return fail(error, "there is no wind to look at; add 'weather = wind-from'");
    link->facing_parameter =
        names_index(NAMES(scene->parameters, scene_public_parameters(scene)), value);
    link->facing_word = weather_facing_index(value);
    if (link->facing_parameter == NO_PARAMETER)
        return link->facing_word >= 0 ||
               fail(error, "'%s' is not auto, sun, moon or the name of a parameter", value);
    const struct parameter *named = &scene->parameters[link->facing_parameter];
    bool ok = named->type == PARAMETER_ANGLE || named->type == PARAMETER_CHOICE;
    for (int i = 0; i < named->choices.count; i++)
        ok &= weather_facing_index(named->choices.items[i]) >= 0;
    return ok ||
           fail(error, "'%s' must be an angle, with no choices but auto, sun and moon", value);
}

static bool set_overrides(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct strings names = {0};
    strings_split(&names, value, ", \t");
    int quantity = 0;
    for (int i = 0; quantity >= 0 && i < names.count; i++) {
        quantity = names_find(TABLE(weather_kinds), names.items[i], "weather value", error);
        ((struct parameter *)item)->overrides |= quantity < 0 ? 0 : 1U << quantity;
    }
    strings_finish(&names);
    return quantity >= 0;
}

static const struct manifest_key parameter_keys[] = {
    {"choices", .apply = set_choices},
    {"choice-as", .apply = set_choice_as},
    {"type", .apply = set_type},
    {"range", .apply = set_range},
    {"default", .apply = set_default, .required = true},
    {"help", .apply = set_help, .is_prose = true},
    {"weather", .apply = set_weather},
    {"weather-range", .apply = set_weather_range},
    {"overrides", .apply = set_overrides},
    {"facing", .apply = set_facing, .is_deferred = true},
};

const struct manifest_keys manifest_parameter = {add_parameter, KEYS(parameter_keys)};
