#include "weather/fields.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

static const char BLANKS[] = " \t\r\n";
static const char SEPARATORS[] = " \t\r\n,;&";

static void add_field(struct weather_fields *fields, const char *key, const char *value,
                      const char *parent)
{
    *APPEND(fields->items, fields->count) =
        (struct weather_field){xstrdup(key), xstrdup(value), parent ? xstrdup(parent) : NULL};
}

/* Takes those characters off the end. */
static char *cut_end(char *text, const char *characters)
{
    for (size_t length = strlen(text); length && strchr(characters, text[length - 1]);)
        text[--length] = '\0';
    return text;
}

static char *last_word(char *text)
{
    char *word = strchr(cut_end(text, BLANKS), '\0');
    while (word > text && !strchr(SEPARATORS, word[-1]))
        word--;
    return word;
}

/* A value runs up to the next key, so that a space may come before its unit. */
static bool split_words(struct weather_fields *fields, char *rest, struct error *error)
{
    AUTO_FREE char *key = NULL;
    while (rest) {
        char *part = strsep(&rest, "=");
        char *next = rest ? last_word(part) : strchr(part, '\0');
        AUTO_FREE char *before = xasprintf("%.*s", (int)(next - part), part);
        const char *value = text_trim(cut_end(before, SEPARATORS));
        if ((!key && *value) || (rest && !*next))
            return fail(error, "'%.80s' is not KEY=VALUE; write them as in 'low=0.7 rain=2'",
                        *value ? value : "=");
        if (key)
            add_field(fields, key, value, NULL);
        replace_string(&key, next);
    }
    return true;
}

/* Whether an object with this key holds something other than the weather outside at present. */
static bool is_other_weather(const char *key)
{
    static const char *const marks[] = {"indoor", "inside", "room", "cpu",   "day",  "daily",
                                        "hour",   "24",     "week", "month", "year", "total",
                                        "cast",   "gust",   "max",  "min",   "unit"};
    for (int i = 0; i < COUNT(marks); i++)
        if (strcasestr(key, marks[i]))
            return true;
    return false;
}

static char *print_value(const cJSON *item)
{
    if (cJSON_IsObject(item) || cJSON_IsNull(item))
        return xstrdup("");
    if (cJSON_IsNumber(item))
        return xasprintf("%.10g", item->valuedouble);
    return cJSON_IsString(item) ? xstrdup(item->valuestring) : cJSON_PrintUnformatted(item);
}

/* "units": {"wind": "mph"} is the same as "wind_unit": "mph". */
static void split_units(struct weather_fields *fields, const cJSON *units)
{
    for (const cJSON *item = units->child; item; item = item->next) {
        AUTO_FREE char *key = xasprintf("%s_unit", item->string);
        if (cJSON_IsString(item))
            add_field(fields, key, item->valuestring, units->string);
    }
}

/* cJSON limits the depth. {"value": 71, "unit": "F"} is one reading. */
static void split_object(struct weather_fields *fields, const cJSON *object)
{
    for (const cJSON *item = object->child; item; item = item->next) {
        const cJSON *inner = json_member(item, "value");
        AUTO_FREE char *number = print_value(inner ? inner : item);
        AUTO_FREE char *value = xasprintf("%s %s", number, *number ? json_text(item, "unit") : "");
        add_field(fields, item->string, text_trim(value), object->string);
        if (cJSON_IsObject(item) && name_equal(item->string, "units"))
            split_units(fields, item);
        else if (cJSON_IsObject(item) && !inner && !is_other_weather(item->string))
            split_object(fields, item);
    }
}

bool weather_fields_split(struct weather_fields *fields, const char *text, struct error *error)
{
    AUTO_FREE char *copy = xstrdup(text);
    text_simplify_blanks(copy);
    char *report = text_trim(copy);
    *fields = (struct weather_fields){.is_typed = *report != '{' && !strchr(report, '&')};
    if (*report != '{')
        return split_words(fields, report, error);
    cJSON *object = cJSON_ParseWithOpts(report, NULL, true);
    if (!object)
        return fail(error, "this is not JSON; send an object such as {\"rain\": 1.5}");
    split_object(fields, object);
    cJSON_Delete(object);
    return true;
}

void weather_fields_finish(struct weather_fields *fields)
{
    for (int i = 0; i < fields->count; i++) {
        free(fields->items[i].key);
        free(fields->items[i].value);
        free(fields->items[i].parent);
    }
    free(fields->items);
}
