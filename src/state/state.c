#include "state/state.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"

static const double LAST_DATE = NO_DATE;

static void encode_playlist(cJSON *root, const struct state *state,
                            const struct configured *configured)
{
    cJSON *json = cJSON_AddObjectToObject(root, "playlist");
    if (state->choices.held)
        cJSON_AddStringToObject(json, "held", state->choices.held);
    if (state->choices.loop.count)
        json_add_strings(json, "loop", &state->choices.loop);
    cJSON_AddStringToObject(json, "configured", configured->playlist);
}

/* `since` is that of both choices, unless `brightness_since` differs. */
static void encode_manual(cJSON *root, const struct manual *manual,
                          const struct configured *configured)
{
    cJSON *json = cJSON_AddObjectToObject(root, "manual");
    bool has_power = manual->power != POWER_SCHEDULED;
    double since = has_power ? manual->power_since : manual->brightness_since;
    if (has_power)
        cJSON_AddBoolToObject(json, "power", manual->light.on);
    if (manual->power == POWER_HELD)
        cJSON_AddTrueToObject(json, "hold");
    if (manual->has_brightness)
        cJSON_AddNumberToObject(json, "brightness", manual->light.brightness);
    cJSON_AddNumberToObject(json, "since", since);
    if (manual->has_brightness && manual->brightness_since != since)
        cJSON_AddNumberToObject(json, "brightness_since", manual->brightness_since);
    cJSON_AddStringToObject(json, "configured", configured->schedule);
}

static void encode_timed(cJSON *root, const struct timed_power *timed)
{
    cJSON *json = cJSON_AddObjectToObject(root, "timed");
    cJSON_AddBoolToObject(json, "power", timed->on);
    cJSON_AddNumberToObject(json, "until", ceil(timed->saved_until));
    cJSON_AddNumberToObject(json, "seconds", ceil(timed->saved_seconds));
}

static void encode_sleep(cJSON *root, const struct sleep_timer *sleep)
{
    cJSON *json = cJSON_AddObjectToObject(root, "sleep");
    cJSON_AddNumberToObject(json, "until", sleep->until);
    cJSON_AddNumberToObject(json, "seconds", sleep->seconds);
    cJSON_AddNumberToObject(json, "brightness", sleep->brightness);
}

static void encode_weather(cJSON *root, const struct weather_record *record)
{
    cJSON *json = cJSON_AddObjectToObject(root, "weather");
    cJSON_AddNumberToObject(json, "heard", floor(fmax(0, record->last_heard.date)));
    for (int i = 0; i < WEATHER_COUNT; i++) {
        const struct weather_entry *entry = &record->entries[i];
        if (!entry->is_known)
            continue;
        cJSON *item = cJSON_AddObjectToObject(json, weather_kinds[i].key);
        cJSON_AddNumberToObject(item, "value", entry->value);
        cJSON_AddNumberToObject(item, "heard", floor(fmax(0, entry->heard.date)));
        cJSON_AddBoolToObject(item, "forecast", entry->is_forecast);
        if (entry->origin)
            cJSON_AddNumberToObject(item, "origin", entry->origin);
    }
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
    if (state->manual.power != POWER_SCHEDULED || state->manual.has_brightness)
        encode_manual(root, &state->manual, configured);
    if (state->manual.timed.saved_until > 0)
        encode_timed(root, &state->manual.timed);
    if (state->manual.sleep.seconds > 0)
        encode_sleep(root, &state->manual.sleep);
    if (state->tvs_on_other_inputs)
        cJSON_AddNumberToObject(root, "tvs_on_other_inputs", state->tvs_on_other_inputs);
    if (state->weather.has_heard)
        encode_weather(root, &state->weather);
    if (state->choices.settings.count)
        encode_settings(root, &state->choices.settings, configured);
    char *text = json_to_store(root);
    cJSON_Delete(root);
    return text;
}

static const char *text_field(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(json_member(object, key));
}

static bool is_number_up_to(const cJSON *json, double high)
{
    return cJSON_IsNumber(json) && json->valuedouble >= 0 && json->valuedouble <= high;
}

static bool decode_playlist(struct state *state, const cJSON *json,
                            const struct configured *configured)
{
    const char *then = text_field(json, "configured");
    const cJSON *held = json_member(json, "held");
    const cJSON *loop = json_member(json, "loop");
    if (!then || (held && !cJSON_IsString(held)) || (loop && !cJSON_IsArray(loop)))
        return false;
    if (!name_is_shown_as(configured->playlist, then))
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

static double dim_brightness_in(const char *summary)
{
    static const char key[] = "dim-brightness = ";
    const char *line = strstr(summary, key);
    return line ? strtod(line + strlen(key), NULL) : 0;
}

static bool decode_manual(struct state *state, const cJSON *json,
                          const struct configured *configured)
{
    const char *then = text_field(json, "configured");
    const cJSON *power = json_member(json, "power");
    const cJSON *brightness = json_member(json, "brightness");
    const cJSON *since = json_member(json, "since");
    const cJSON *dimmed = json_member(json, "brightness_since");
    if (!then || (power && !cJSON_IsBool(power)) ||
        (brightness && !is_number_up_to(brightness, 1)) || !is_number_up_to(since, LAST_DATE) ||
        (dimmed && !is_number_up_to(dimmed, LAST_DATE)))
        return false;
    enum power_choice choice = cJSON_IsTrue(json_member(json, "hold")) ? POWER_HELD : POWER_CHOSEN;
    state->manual = (struct manual){
        .power = power ? choice : POWER_SCHEDULED,
        .has_brightness = brightness,
        .light = {cJSON_IsTrue(power), brightness ? brightness->valuedouble : 1},
        .power_since = cJSON_GetNumberValue(since),
        .brightness_since = cJSON_GetNumberValue(dimmed ? dimmed : since),
    };
    if (!name_equal(then, configured->schedule))
        manual_follow_edit(&state->manual,
                           dim_brightness_in(configured->schedule) > dim_brightness_in(then));
    return true;
}

static bool decode_timed(struct state *state, const cJSON *json,
                         const struct configured *configured)
{
    const cJSON *power = json_member(json, "power");
    const cJSON *until = json_member(json, "until");
    const cJSON *seconds = json_member(json, "seconds");
    if (!cJSON_IsBool(power) || !is_number_up_to(until, LAST_DATE) ||
        !is_number_up_to(seconds, LAST_DATE))
        return false;
    struct timed_power *timed = &state->manual.timed;
    timed->is_running = true;
    timed->on = cJSON_IsTrue(power);
    timed->until = timed->saved_until = cJSON_GetNumberValue(until);
    timed->seconds = timed->saved_seconds = cJSON_GetNumberValue(seconds);
    return true;
}

static bool decode_sleep(struct state *state, const cJSON *json,
                         const struct configured *configured)
{
    const cJSON *until = json_member(json, "until");
    const cJSON *seconds = json_member(json, "seconds");
    const cJSON *brightness = json_member(json, "brightness");
    if (!is_number_up_to(until, LAST_DATE) || !is_number_up_to(seconds, LAST_DATE) ||
        !is_number_up_to(brightness, 1))
        return false;
    state->manual.sleep =
        (struct sleep_timer){seconds->valuedouble, brightness->valuedouble, until->valuedouble};
    return true;
}

static bool decode_tvs(struct state *state, const cJSON *json, const struct configured *configured)
{
    if (!is_number_up_to(json, UINT16_MAX))
        return false;
    state->tvs_on_other_inputs = json->valueint;
    return true;
}

/* It will soon be reported again, so what makes no sense here is left out and costs no choice. */
static bool decode_weather(struct state *state, const cJSON *json,
                           const struct configured *configured)
{
    struct weather_record *record = &state->weather;
    if (!is_number_up_to(json_member(json, "heard"), LAST_DATE))
        return true;
    record->has_heard = true;
    record->last_heard.date = json_number(json, "heard");
    for (int i = 0; i < WEATHER_COUNT; i++) {
        const cJSON *item = json_member(json, weather_kinds[i].key);
        const cJSON *heard = json_member(item, "heard");
        const cJSON *origin = json_member(item, "origin");
        double value = json_number(item, "value");
        if (value >= weather_kinds[i].low && value <= weather_kinds[i].high &&
            is_number_up_to(heard, LAST_DATE))
            record->entries[i] = (struct weather_entry){
                true,
                cJSON_IsTrue(json_member(item, "forecast")),
                value,
                {.date = heard->valuedouble},
                is_number_up_to(origin, UINT32_MAX) ? (uint32_t)origin->valuedouble : 0};
    }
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
        {"playlist", decode_playlist},   {"manual", decode_manual},
        {"timed", decode_timed},         {"tvs_on_other_inputs", decode_tvs},
        {"parameters", decode_settings}, {"weather", decode_weather},
        {"sleep", decode_sleep},
    };
    double format = json_number(root, "format");
    if (format != STATE_FORMAT)
        return format > STATE_FORMAT ? STATE_NEWER : STATE_DAMAGED;
    for (int i = 0; i < COUNT(parts); i++) {
        const cJSON *json = json_member(root, parts[i].name);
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
