#include "state/state.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"

static const double LAST_DATE = 1e11;

static void encode_playlist(cJSON *root, const struct state *state, const struct config *config)
{
    cJSON *json = cJSON_AddObjectToObject(root, "playlist");
    if (state->held)
        cJSON_AddStringToObject(json, "held", state->held);
    if (state->loop.count)
        cJSON_AddItemToObject(
            json, "loop",
            cJSON_CreateStringArray((const char *const *)state->loop.items, state->loop.count));
    AUTO_FREE char *configured = config_playlist_summary(config);
    cJSON_AddStringToObject(json, "configured", configured);
}

static void encode_manual(cJSON *root, const struct manual *manual, const struct config *config)
{
    cJSON *json = cJSON_AddObjectToObject(root, "manual");
    if (manual->has_power)
        cJSON_AddBoolToObject(json, "power", manual->light.on);
    if (manual->has_brightness)
        cJSON_AddNumberToObject(json, "brightness", manual->light.brightness);
    cJSON_AddNumberToObject(json, "since", manual->since);
    AUTO_FREE char *configured = config_schedule_summary(config);
    cJSON_AddStringToObject(json, "configured", configured);
}

static int compare_settings(const void *first, const void *second)
{
    const struct setting *a = first;
    const struct setting *b = second;
    int order = name_compare(a->scene, b->scene);
    return order ? order : name_compare(a->key, b->key);
}

/* In order, so that setting a value again makes the same text. */
static void encode_settings(cJSON *root, const struct settings *settings,
                            const struct config *config)
{
    struct settings sorted = {0};
    settings_copy(&sorted, settings);
    qsort(sorted.items, sorted.count, sizeof *sorted.items, compare_settings);
    cJSON *array = cJSON_AddArrayToObject(root, "parameters");
    for (int i = 0; i < sorted.count; i++) {
        const struct setting *setting = &sorted.items[i];
        cJSON *json = cJSON_CreateObject();
        cJSON_AddItemToArray(array, json);
        cJSON_AddStringToObject(json, "scene", setting->scene);
        cJSON_AddStringToObject(json, "key", setting->key);
        cJSON_AddStringToObject(json, "value", setting->value);
        json_add_text_or_null(json, "configured",
                              settings_get(&config->settings, setting->scene, setting->key));
    }
    settings_finish(&sorted);
}

char *state_encode(const struct state *state, const struct config *config)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", STATE_FORMAT);
    if (state->held || state->loop.count)
        encode_playlist(root, state, config);
    if (manual_is_set(&state->manual))
        encode_manual(root, &state->manual, config);
    if (state->settings.count)
        encode_settings(root, &state->settings, config);
    char *text = json_line(root);
    cJSON_Delete(root);
    return text;
}

static const cJSON *field(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static const char *text_field(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(field(object, key));
}

static bool is_number_up_to(const cJSON *json, double high)
{
    return cJSON_IsNumber(json) && json->valuedouble >= 0 && json->valuedouble <= high;
}

static bool decode_playlist(struct state *state, const cJSON *json, const struct config *config)
{
    const char *configured = text_field(json, "configured");
    const cJSON *held = field(json, "held");
    const cJSON *loop = field(json, "loop");
    if (!configured || (held && !cJSON_IsString(held)) || (loop && !cJSON_IsArray(loop)))
        return false;
    AUTO_FREE char *present = config_playlist_summary(config);
    if (!name_equal(configured, present))
        return true;
    replace_string(&state->held, cJSON_GetStringValue(held));
    const cJSON *name;
    cJSON_ArrayForEach(name, loop)
    {
        if (!cJSON_IsString(name))
            return false;
        strings_add(&state->loop, name->valuestring);
    }
    return true;
}

static bool decode_manual(struct state *state, const cJSON *json, const struct config *config)
{
    const char *configured = text_field(json, "configured");
    const cJSON *power = field(json, "power");
    const cJSON *brightness = field(json, "brightness");
    const cJSON *since = field(json, "since");
    if (!configured || (power && !cJSON_IsBool(power)) ||
        (brightness && !is_number_up_to(brightness, 1)) || !is_number_up_to(since, LAST_DATE))
        return false;
    AUTO_FREE char *present = config_schedule_summary(config);
    if (name_equal(configured, present))
        state->manual = (struct manual){
            .has_power = power,
            .has_brightness = brightness,
            .light = {cJSON_IsTrue(power), brightness ? brightness->valuedouble : 1},
            .since = cJSON_GetNumberValue(since),
        };
    return true;
}

static bool decode_settings(struct state *state, const cJSON *array, const struct config *config)
{
    const cJSON *json;
    cJSON_ArrayForEach(json, array)
    {
        const char *scene = text_field(json, "scene");
        const char *key = text_field(json, "key");
        const char *value = text_field(json, "value");
        if (!scene || !key || !value)
            return false;
        const char *configured = text_field(json, "configured");
        const char *present = settings_get(&config->settings, scene, key);
        if (configured && present ? !strcmp(configured, present) : configured == present)
            settings_put(&state->settings, scene, key, value);
    }
    return cJSON_IsArray(array);
}

static enum state_verdict decode(struct state *state, const cJSON *root,
                                 const struct config *config)
{
    static const struct {
        const char *name;
        bool (*decode)(struct state *state, const cJSON *json, const struct config *config);
    } parts[] = {
        {"playlist", decode_playlist},
        {"manual", decode_manual},
        {"parameters", decode_settings},
    };
    double format = cJSON_GetNumberValue(field(root, "format"));
    if (format != STATE_FORMAT)
        return format > STATE_FORMAT ? STATE_NEWER : STATE_DAMAGED;
    for (int i = 0; i < COUNT(parts); i++) {
        const cJSON *json = field(root, parts[i].name);
        if (json && !parts[i].decode(state, json, config))
            return STATE_DAMAGED;
    }
    return STATE_GOOD;
}

enum state_verdict state_decode(struct state *state, const char *text, const struct config *config)
{
    *state = (struct state){0};
    cJSON *root = cJSON_ParseWithOpts(text, NULL, true);
    enum state_verdict verdict = decode(state, root, config);
    cJSON_Delete(root);
    if (verdict != STATE_GOOD)
        state_finish(state);
    return verdict;
}

void state_finish(struct state *state)
{
    free(state->held);
    strings_finish(&state->loop);
    settings_finish(&state->settings);
    *state = (struct state){0};
}
