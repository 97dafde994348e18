#include "daemon/reports.h"

#include "base/json.h"
#include "base/memory.h"
#include "daemon/screen_report.h"
#include "sky/date.h"
#include "sky/json.h"

static void add_strings(cJSON *object, const char *key, const struct strings *strings)
{
    cJSON *array = cJSON_AddArrayToObject(object, key);
    for (int i = 0; i < strings->count; i++)
        cJSON_AddItemToArray(array, cJSON_CreateString(strings->items[i]));
}

static void add_light(cJSON *object, struct light light)
{
    cJSON_AddStringToObject(object, "power", light.on ? "on" : "off");
    cJSON_AddNumberToObject(object, "brightness", round(light.brightness * 100));
}

static void add_lighting(cJSON *reply, const struct lighting *lighting)
{
    add_light(reply, lighting_light(lighting));
    cJSON_AddBoolToObject(reply, "power_manual", lighting->manual.has_power);
    cJSON_AddBoolToObject(reply, "brightness_manual", lighting->manual.has_brightness);
    if (!isfinite(lighting->until)) {
        cJSON_AddNullToObject(reply, "next_change");
        return;
    }
    cJSON *next = cJSON_AddObjectToObject(reply, "next_change");
    json_add_date(next, "date", lighting->until);
    char text[DATE_TEXT_SIZE];
    struct tm local = date_local(lighting->until);
    strftime(text, sizeof text, "%Y-%m-%d %H:%M %Z", &local);
    cJSON_AddStringToObject(next, "local_time", text);
    add_light(next, lighting->next);
}

cJSON *report_status(const struct daemon *daemon)
{
    const struct director *director = &daemon->director;
    const struct playback *playing = director_playing(director);
    cJSON *reply = reply_create();
    json_add_text_or_null(reply, "scene", playing ? playing->scene->name : NULL);
    bool played = playing && playing->is_played;
    cJSON_AddBoolToObject(reply, "played", played);
    cJSON_AddBoolToObject(reply, "paused", director->show.paused);
    cJSON_AddBoolToObject(reply, "fading",
                          director->show.previous || director_is_loading(director) ||
                              power_is_going_off(&daemon->timekeeper.power));
    cJSON_AddBoolToObject(reply, "looping", director->playlist.looping && !played);
    add_strings(reply, "playlist", &director->playlist.names);
    json_add_date(reply, "date", director_viewpoint(director).date);
    cJSON_AddBoolToObject(reply, "date_chosen", director->date_is_chosen);
    json_add_place(reply, &daemon->config.place);
    add_lighting(reply, &daemon->timekeeper.lighting);
    cJSON_AddStringToObject(reply, "version", VERSION);
    cJSON_AddNumberToObject(reply, "protocol", PROTOCOL_VERSION);
    json_add_text_or_null(reply, "last_error", daemon->events.last_error);
    screen_report(&daemon->screen, reply);
    return reply;
}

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
        add_strings(json, "choices", &parameter->choices);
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
        for (int j = 0; entry->scene && j < entry->scene->parameter_count; j++)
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
    for (int i = 0; i < scene->parameter_count; i++) {
        if (key && i != only)
            continue;
        cJSON *json = describe_parameter(&scene->parameters[i]);
        cJSON *value = describe_value(&scene->parameters[i], &playback->values[i]);
        cJSON_AddItemToObject(json, "value", value);
        cJSON_AddItemToArray(parameters, json);
        if (key)
            cJSON_AddItemToObject(reply, "value", cJSON_Duplicate(value, false));
    }
    return reply;
}
