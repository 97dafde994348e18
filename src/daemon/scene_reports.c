#include "daemon/scene_reports.h"

#include "base/json.h"
#include "control/server.h"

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

static cJSON *describe_parameter(const struct parameter *parameter)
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
        cJSON *parameters = cJSON_AddArrayToObject(json, "parameters");
        for (int j = 0; entry->scene && j < scene_public_parameters(entry->scene); j++)
            cJSON_AddItemToArray(parameters, describe_parameter(&entry->scene->parameters[j]));
        if (entry->error)
            cJSON_AddStringToObject(json, "error", entry->error);
    }
    return reply;
}

cJSON *report_values(const struct playback *playback, const char *key, struct error *error)
{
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
        cJSON *json = describe_parameter(&scene->parameters[i]);
        cJSON *value = describe_value(&scene->parameters[i], &playback->values[i]);
        cJSON_AddItemToObject(json, "value", value);
        if (playback->parameters[i].follows_weather)
            cJSON_AddNumberToObject(json, "from_weather",
                                    round(playback->parameters[i].to[0] * 100) / 100);
        cJSON_AddItemToArray(parameters, json);
        if (key)
            cJSON_AddItemToObject(reply, "value", cJSON_Duplicate(value, false));
    }
    return reply;
}
