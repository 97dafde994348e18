#include "mqtt/payload.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "config/mqtt_section.h"
#include "mqtt/parameters.h"
#include "weather/report.h"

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

static bool add_weather(const char *text, struct strings *words, struct error *error)
{
    if (!*text || name_equal(text, "off"))
        return add_line(text, words, error);
    struct weather_report report;
    if (!weather_report_read(&report, text, error))
        return false;
    AUTO_FREE char *line = weather_format(&report.weather);
    strings_split(words, line, " ");
    *error = report.left_out;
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
    {"weather", "weather", add_weather}, {"sleep", "sleep", add_line},
};

/* To stop following the weather is to keep the value that is in use. */
static bool add_following(const char *parameter, const char *text, const cJSON *get,
                          struct strings *words, struct error *error)
{
    bool follows;
    if (!parse_switch(text, &follows, error))
        return false;
    for (const cJSON *item = json_first_item(get, "parameters"); item && !follows;
         item = item->next) {
        if (name_equal(json_text(item, "name"), parameter)) {
            AUTO_FREE char *value = parameter_value_in_use(item);
            return add_line(value, words, error);
        }
    }
    return follows ? add_line("weather", words, error)
                   : fail(error, "the scene has no '%s'; 'moonpanectl get' lists its parameters",
                          parameter);
}

static bool add_setting(const char *path, const char *text, const cJSON *get, struct strings *words,
                        struct error *error)
{
    bool is_following = text_ends_with(path, FOLLOWING_SUFFIX);
    AUTO_FREE char *parameter = xasprintf(
        "%.*s", (int)(strlen(path) - (is_following ? strlen(FOLLOWING_SUFFIX) : 0)), path);
    if (!mqtt_is_identifier(parameter))
        return fail(error, "'%.80s' is not a parameter's name; 'moonpanectl get' lists them",
                    parameter);
    strings_add(words, "set");
    strings_add(words, parameter);
    return is_following ? add_following(parameter, text, get, words, error)
                        : add_line(text, words, error);
}

static bool add_words(const char *subject, const char *text, const cJSON *get,
                      struct strings *words, struct error *error)
{
    if (text_starts_with(subject, PARAMETER_PREFIX))
        return add_setting(subject + strlen(PARAMETER_PREFIX), text, get, words, error);
    int index = names_find(TABLE(subjects), subject, "topic", error);
    if (index < 0)
        return false;
    strings_add(words, subjects[index].command);
    return subjects[index].add_arguments(text, words, error);
}

bool payload_to_request(const char *subject, const char *payload, size_t length, const cJSON *get,
                        struct strings *words, struct error *error)
{
    *error->text = '\0';
    int limit = name_equal(subject, "weather") ? REPORT_LIMIT : PAYLOAD_LIMIT;
    if (length > (size_t)limit)
        return fail(error, "the message has %zu bytes; send at most %d", length, limit);
    AUTO_FREE char *text = xasprintf("%.*s", (int)length, payload);
    if (strlen(text) != length || !text_is_utf8(text))
        return fail(error, "the message is not text; send it as UTF-8");
    if (add_words(subject, text_trim(text), get, words, error))
        return true;
    strings_finish(words);
    return false;
}
