#include "mqtt/payload.h"

#include <cJSON.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "config/mqtt_section.h"
#include "weather/weather.h"

static const char PARAMETER_PREFIX[] = "parameter/";

static bool add_line(const char *text, struct strings *words, struct error *error)
{
    if (!*text)
        return fail(error, "the message is empty; send a value");
    for (const char *at = text; *at; at++)
        if ((unsigned char)*at < ' ')
            return fail(error,
                        "the message has a line break or a control character; send one value");
    strings_add(words, text);
    return true;
}

static bool add_nothing(const char *text, struct strings *words, struct error *error)
{
    return true;
}

/* Such as `on 15m`. */
static bool add_power(const char *text, struct strings *words, struct error *error)
{
    struct strings line = {0};
    bool ok = add_line(text, &line, error);
    if (ok)
        strings_split(words, text, " ");
    strings_finish(&line);
    return ok;
}

static bool choose_pause(const char *text, struct strings *words, struct error *error)
{
    bool is_paused;
    if (!parse_switch(text, &is_paused, error))
        return false;
    if (!is_paused)
        replace_string(&words->items[0], "resume");
    return true;
}

/* These are what Home Assistant's templates make of a sensor that has no reading. */
static bool is_reading(const char *value)
{
    static const char *const absences[] = {"", "unavailable", "unknown", "none", "null", "nan"};
    return names_index(TABLE(absences), value) < 0;
}

static bool read_weather_words(const char *text, struct weather *weather, struct error *error)
{
    struct strings words = {0};
    weather_split_words(&words, text);
    bool ok = true;
    for (int i = 0; ok && i < words.count; i++) {
        const char *equals = strchr(words.items[i], '=');
        if (!equals || is_reading(equals + 1))
            ok = weather_parse_word(weather, words.items[i], error);
    }
    strings_finish(&words);
    return ok;
}

static bool read_weather_member(const cJSON *item, struct weather *weather, struct error *error)
{
    const char *text = cJSON_GetStringValue(item);
    if (cJSON_IsNull(item) || (text && !is_reading(text)))
        return true;
    if (!text && !cJSON_IsNumber(item))
        return fail(error, "'%.80s' should be a number", item->string);
    AUTO_FREE char *word = text ? xasprintf("%s=%s", item->string, text)
                                : xasprintf("%s=%.10g", item->string, item->valuedouble);
    return weather_parse_word(weather, word, error);
}

static bool read_weather_json(const char *text, struct weather *weather, struct error *error)
{
    cJSON *object = cJSON_ParseWithOpts(text, NULL, true);
    bool ok = object || fail(error, "this is not JSON; send an object such as {\"rain\": 1.5}");
    for (const cJSON *item = object ? object->child : NULL; ok && item; item = item->next)
        ok = read_weather_member(item, weather, error);
    cJSON_Delete(object);
    return ok;
}

static bool add_weather(const char *text, struct strings *words, struct error *error)
{
    if (name_equal(text, "off"))
        return add_line("off", words, error);
    struct weather weather = {0};
    if (!(*text == '{' ? read_weather_json : read_weather_words)(text, &weather, error))
        return false;
    if (weather_is_empty(&weather))
        return fail(error, "the message has no reading; send some, such as 'rain=1.5 wind=6'");
    AUTO_FREE char *line = weather_format(&weather);
    strings_split(words, line, " ");
    return true;
}

static const struct subject {
    const char *name, *command;
    bool (*add_arguments)(const char *text, struct strings *words, struct error *error);
} subjects[] = {
    {"power", "power", add_power},       {"brightness", "brightness", add_line},
    {"scene", "scene", add_line},        {"next", "next", add_nothing},
    {"previous", "prev", add_nothing},   {"playlist", "loop", add_nothing},
    {"pause", "pause", choose_pause},    {"reset", "reset", add_nothing},
    {"weather", "weather", add_weather},
};

static bool add_setting(const char *parameter, const char *text, struct strings *words,
                        struct error *error)
{
    if (!mqtt_is_identifier(parameter))
        return fail(error, "'%.80s' is not a parameter's name; 'moonpanectl get' lists them",
                    parameter);
    strings_add(words, "set");
    strings_add(words, parameter);
    return add_line(text, words, error);
}

static bool add_words(const char *subject, const char *text, struct strings *words,
                      struct error *error)
{
    if (text_starts_with(subject, PARAMETER_PREFIX))
        return add_setting(subject + strlen(PARAMETER_PREFIX), text, words, error);
    int index = names_find(TABLE(subjects), subject, "topic", error);
    if (index < 0)
        return false;
    strings_add(words, subjects[index].command);
    return subjects[index].add_arguments(text, words, error);
}

bool payload_to_request(const char *subject, const char *payload, size_t length,
                        struct strings *words, struct error *error)
{
    if (length > PAYLOAD_LIMIT)
        return fail(error, "the message has %zu bytes; send at most %d", length, PAYLOAD_LIMIT);
    AUTO_FREE char *text = xasprintf("%.*s", (int)length, payload);
    if (strlen(text) != length || !text_is_utf8(text))
        return fail(error, "the message is not text; send it as UTF-8");
    if (add_words(subject, text_trim(text), words, error))
        return true;
    strings_finish(words);
    return false;
}
