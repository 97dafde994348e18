#include "weather/weather.h"

#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"

const struct weather_kind weather_kinds[WEATHER_COUNT] = {
    [WEATHER_LOW] = {"low", "low", "", 0, 1, 0},
    [WEATHER_MIDDLE] = {"middle", "middle", "", 0, 1, 0},
    [WEATHER_HIGH] = {"high", "high", "", 0, 1, 0},
    [WEATHER_WIND] = {"wind", "wind", "m/s", 0, 150, 0},
    [WEATHER_WIND_FROM] = {"wind-from", "wind_from", "degrees", 0, 360, 0},
    [WEATHER_RAIN] = {"rain", "rain", "mm/h", 0, 500, 0},
    [WEATHER_SNOW] = {"snow", "snow", "cm/h", 0, 100, 0},
    [WEATHER_VISIBILITY] = {"visibility", "visibility", "m", 0, 1000000, 50000},
    [WEATHER_TEMPERATURE] = {"temperature", "temperature", "degrees Celsius", -100, 100, 15},
};

static const char EXAMPLE[] = "low=0.7 rain=2";

static bool parse_source(struct weather *weather, const char *text, struct error *error)
{
    static const char *const names[] = {"measured", "forecast"};
    int index = names_find(TABLE(names), text, "source", error);
    if (index >= 0)
        weather->is_forecast = index == 1;
    return index >= 0;
}

static bool parse_value(enum weather_quantity quantity, const char *text, double *value,
                        struct error *error)
{
    const struct weather_kind *kind = &weather_kinds[quantity];
    /* To some people 8,000 is eight thousand, and to parse_number it is eight. */
    const char *comma = strchr(text, ',');
    if (quantity == WEATHER_VISIBILITY && comma && strlen(comma + 1) == 3)
        return fail(error, "visibility: write '%.80s' in metres with no comma, as in 8000", text);
    if (quantity == WEATHER_WIND_FROM ? parse_angle(text, kind->low, kind->high, value, error)
                                      : parse_number(text, kind->low, kind->high, value, error))
        return true;
    if (*kind->unit)
        return fail(error, "%s: %s; give it in %s, without the unit", kind->name, error->text,
                    kind->unit);
    return fail(error, "%s: %s; write a cover as 0.7 or 70%%", kind->name, error->text);
}

bool weather_parse_word(struct weather *weather, const char *word, struct error *error)
{
    const char *equals = strchr(word, '=');
    if (!equals || equals == word || !equals[1])
        return fail(error, "'%.80s' is not KEY=VALUE; write them with no spaces, as in '%s'", word,
                    EXAMPLE);
    AUTO_FREE char *name = xasprintf("%.*s", (int)(equals - word), word);
    if (name_equal(name, "source"))
        return parse_source(weather, equals + 1, error);
    int quantity = names_find(TABLE(weather_kinds), name, "weather value", error);
    if (quantity < 0)
        return false;
    if (weather->has[quantity])
        return fail(error, "%s is given twice; keep one", weather_kinds[quantity].name);
    weather->has[quantity] = parse_value(quantity, equals + 1, &weather->values[quantity], error);
    return weather->has[quantity];
}

void weather_split_words(struct strings *words, const char *text)
{
    struct strings all = {0};
    strings_split(&all, text, " \t\r\n");
    for (int i = 0; i < all.count; i++) {
        char *word = all.items[i];
        if (text_ends_with(word, ",") || text_ends_with(word, ";"))
            word[strlen(word) - 1] = '\0';
        if (*word)
            strings_add(words, word);
    }
    strings_finish(&all);
}

bool weather_parse(struct weather *weather, const char *text, struct error *error)
{
    struct weather read = {0};
    struct strings words = {0};
    weather_split_words(&words, text);
    bool ok = true;
    for (int i = 0; ok && i < words.count; i++)
        ok = weather_parse_word(&read, words.items[i], error);
    strings_finish(&words);
    if (ok)
        *weather = read;
    return ok;
}

char *weather_format(const struct weather *weather)
{
    struct buffer text = {0};
    for (int i = 0; i < WEATHER_COUNT; i++)
        if (weather->has[i])
            buffer_printf(&text, "%s%s=%.7g", text.length ? " " : "", weather_kinds[i].name,
                          weather->values[i]);
    if (weather->is_forecast)
        buffer_printf(&text, "%ssource=forecast", text.length ? " " : "");
    return text.data ? text.data : xstrdup("");
}

bool weather_is_empty(const struct weather *weather)
{
    for (int i = 0; i < WEATHER_COUNT; i++)
        if (weather->has[i])
            return false;
    return true;
}
