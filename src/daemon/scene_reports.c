#include "daemon/scene_reports.h"

#include "base/json.h"
#include "base/memory.h"
#include "control/server.h"
#include "scene/weather.h"

static cJSON *describe_value(const struct parameter *parameter, const struct value *value)
{
    if (value->choice == NO_CHOICE && parameter_has_range(parameter))
        return cJSON_CreateNumber(value->numbers[0]);
    if (value->choice == NO_CHOICE && parameter->type == PARAMETER_SWITCH)
        return cJSON_CreateBool(value->numbers[0] != 0);
    char text[VALUE_TEXT_SIZE];
    parameter_format(parameter, value, text);
    return cJSON_CreateString(text);
}

static cJSON *describe_parameter(const struct parameter *parameter, bool is_set)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", parameter->name);
    cJSON_AddStringToObject(json, "type", parameter_type_name(parameter->type));
    if (parameter_has_range(parameter)) {
        cJSON_AddNumberToObject(json, "min", parameter->low);
        cJSON_AddNumberToObject(json, "max", parameter->high);
    }
    if (parameter->choices.count)
        json_add_strings(json, "choices", &parameter->choices);
    cJSON_AddItemToObject(json, "default", describe_value(parameter, &parameter->initial));
    cJSON_AddStringToObject(json, "help", parameter->help);
    if (parameter_can_follow_weather(parameter))
        cJSON_AddBoolToObject(json, "follows_weather", !is_set);
    return json;
}

cJSON *report_scenes(const struct catalogue *catalogue)
{
    cJSON *reply = reply_create();
    cJSON *scenes = cJSON_AddArrayToObject(reply, "scenes");
    for (int i = 0; i < catalogue->count; i++) {
        const struct catalogue_entry *entry = &catalogue->entries[i];
        cJSON *json = cJSON_CreateObject();
        cJSON_AddItemToArray(scenes, json);
        cJSON_AddStringToObject(json, "name", entry->name);
        cJSON_AddStringToObject(json, "description", entry->scene ? entry->scene->description : "");
        cJSON_AddStringToObject(json, "origin", origin_names[entry->origin]);
        AUTO_FREE char *revision = xasprintf("%016jx", (uintmax_t)entry->fingerprint);
        cJSON_AddStringToObject(json, "revision", revision);
        cJSON *parameters = cJSON_AddArrayToObject(json, "parameters");
        for (int j = 0; entry->scene && j < scene_public_parameters(entry->scene); j++)
            cJSON_AddItemToArray(parameters,
                                 describe_parameter(&entry->scene->parameters[j], false));
        if (entry->error)
            cJSON_AddStringToObject(json, "error", entry->error);
    }
    return reply;
}

/* To two decimals, or as many more as a narrow range needs. */
static void add_from_weather(cJSON *json, const struct playback *playback, int index)
{
    const struct parameter *parameter = &playback->scene->parameters[index];
    const struct parameter_motion *motion = &playback->parameters[index];
    double number = motion->follows_weather
                        ? motion->to[0]
                        : weather_overridden_cover(parameter, &playback->values[index],
                                                   &playback->feeds.conditions->weather);
    if (isnan(number))
        return;
    double scale = pow(10, clamp(ceil(2 - log10(parameter->high - parameter->low)), 2, 12));
    cJSON_AddNumberToObject(json, "from_weather", round(number * scale) / scale);
}

/* A saved value that the scene has ceased to take is not in force. */
static bool has_chosen_value(const struct player *player, const char *key)
{
    const struct playback *playing = player_playing(player);
    const struct selection *selection = &player->selection;
    const char *chosen = settings_get(playing->is_played ? &selection->played_settings
                                                         : &selection->choices.settings,
                                      playing->scene->name, key);
    struct value values[PARAMETER_LIMIT];
    struct error ignored;
    return chosen && scene_set_value(playing->scene, values, key, chosen, &ignored);
}

cJSON *report_values(const struct player *player, const char *key, struct error *error)
{
    const struct playback *playback = player_playing(player);
    const struct scene *scene = playback->scene;
    int only = key ? scene_find_parameter(scene, key, error) : -1;
    if (key && only < 0)
        return NULL;

    cJSON *reply = reply_create();
    cJSON_AddStringToObject(reply, "scene", scene->name);
    cJSON *parameters = cJSON_AddArrayToObject(reply, "parameters");
    for (int i = 0; i < scene_public_parameters(scene); i++) {
        if (key && i != only)
            continue;
        cJSON *json = describe_parameter(&scene->parameters[i], playback->values[i].is_set);
        cJSON *value = describe_value(&scene->parameters[i], &playback->values[i]);
        cJSON_AddItemToObject(json, "value", value);
        cJSON_AddBoolToObject(json, "is_set", has_chosen_value(player, scene->parameters[i].name));
        add_from_weather(json, playback, i);
        cJSON_AddItemToArray(parameters, json);
        if (key)
            cJSON_AddItemToObject(reply, "value", cJSON_Duplicate(value, false));
    }
    return reply;
}
