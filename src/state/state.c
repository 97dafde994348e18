#include "state/state.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"

static const double LAST_DATE = 1e11;

static void encode_playlist(cJSON *root, const struct state *state,
                            const struct configured *configured)
{
    cJSON *json = cJSON_AddObjectToObject(root, "playlist");
    if (state->choices.held)
        cJSON_AddStringToObject(json, "held", state->choices.held);
    if (state->choices.loop.count)
        cJSON_AddItemToObject(
            json, "loop",
            cJSON_CreateStringArray((const char *const *)state->choices.loop.items,
                                    state->choices.loop.count));
    cJSON_AddStringToObject(json, "configured", configured->playlist);
}

static void encode_manual(cJSON *root, const struct manual *manual,
                          const struct configured *configured)
{
    cJSON *json = cJSON_AddObjectToObject(root, "manual");
    if (manual->has_power)
        cJSON_AddBoolToObject(json, "power", manual->light.on);
    if (manual->has_brightness)
        cJSON_AddNumberToObject(json, "brightness", manual->light.brightness);
    cJSON_AddNumberToObject(json, "since", manual->since);
    cJSON_AddStringToObject(json, "configured", configured->schedule);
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
                            const struct configured *configured)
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
                              settings_get(configured->settings, setting->scene, setting->key));
    }
    settings_finish(&sorted);
}

char *state_encode(const struct state *state, const struct configured *configured)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", STATE_FORMAT);
    if (state->choices.held || state->choices.loop.count)
        encode_playlist(root, state, configured);
    if (manual_is_set(&state->manual))
        encode_manual(root, &state->manual, configured);
    if (state->choices.settings.count)
        encode_settings(root, &state->choices.settings, configured);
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

static bool decode_playlist(struct state *state, const cJSON *json,
                            const struct configured *configured)
{
    const char *then = text_field(json, "configured");
    const cJSON *held = field(json, "held");
    const cJSON *loop = field(json, "loop");
    if (!then || (held && !cJSON_IsString(held)) || (loop && !cJSON_IsArray(loop)))
        return false;
    if (!name_equal(then, configured->playlist))
        return true;
    replace_string(&state->choices.held, cJSON_GetStringValue(held));
    const cJSON *name;
    cJSON_ArrayForEach(name, loop)
    {
        if (!cJSON_IsString(name))
            return false;
        strings_add(&state->choices.loop, name->valuestring);
    }
    return true;
}

static bool decode_manual(struct state *state, const cJSON *json,
                          const struct configured *configured)
{
    const char *then = text_field(json, "configured");
    const cJSON *power = field(json, "power");
    const cJSON *brightness = field(json, "brightness");
    const cJSON *since = field(json, "since");
    if (!then || (power && !cJSON_IsBool(power)) ||
        (brightness && !is_number_up_to(brightness, 1)) || !is_number_up_to(since, LAST_DATE))
        return false;
    if (name_equal(then, configured->schedule))
        state->manual = (struct manual){
            .has_power = power,
            .has_brightness = brightness,
            .light = {cJSON_IsTrue(power), brightness ? brightness->valuedouble : 1},
            .since = cJSON_GetNumberValue(since),
        };
    return true;
}

static bool decode_settings(struct state *state, const cJSON *array,
                            const struct configured *configured)
{
    const cJSON *json;
    cJSON_ArrayForEach(json, array)
    {
        const char *scene = text_field(json, "scene");
        const char *key = text_field(json, "key");
        const char *value = text_field(json, "value");
        if (!scene || !key || !value)
            return false;
        const char *then = text_field(json, "configured");
        const char *present = settings_get(configured->settings, scene, key);
        if (then && present ? !strcmp(then, present) : then == present)
            settings_put(&state->choices.settings, scene, key, value);
    }
    return cJSON_IsArray(array);
}

static enum state_verdict decode(struct state *state, const cJSON *root,
                                 const struct configured *configured)
{
    static const struct {
        const char *name;
        bool (*decode)(struct state *state, const cJSON *json, const struct configured *configured);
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
        if (json && !parts[i].decode(state, json, configured))
            return STATE_DAMAGED;
    }
    return STATE_GOOD;
}

enum state_verdict state_decode(struct state *state, const char *text,
                                const struct configured *configured)
{
    *state = (struct state){0};
    cJSON *root = cJSON_ParseWithOpts(text, NULL, true);
    enum state_verdict verdict = decode(state, root, configured);
    cJSON_Delete(root);
    if (verdict != STATE_GOOD)
        state_finish(state);
    return verdict;
}

void state_finish(struct state *state)
{
    choices_finish(&state->choices);
    *state = (struct state){0};
}
