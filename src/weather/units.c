#include "weather/units.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"

enum {
    COVER = 1 << WEATHER_LOW | 1 << WEATHER_MIDDLE | 1 << WEATHER_HIGH,
    SPEED = 1 << WEATHER_WIND,
    BEARING = 1 << WEATHER_WIND_FROM,
    RAIN = 1 << WEATHER_RAIN,
    SNOW = 1 << WEATHER_SNOW,
    DEPTH = 1 << WEATHER_SNOW_DEPTH,
    DISTANCE = 1 << WEATHER_VISIBILITY,
    HEAT = 1 << WEATHER_TEMPERATURE,
    ANY = (1 << WEATHER_COUNT) - 1,
};

/* In moonpane's own unit, a number is scale * (number - zero) ^ power. */
static const struct unit {
    int quantities;
    const char *names; /* folded */
    double scale, zero, power;
} units[] = {
    {ANY, "", 1, 0, 1},
    {COVER, "% percent", 0.01, 0, 1},
    {COVER, "okta oktas", 0.125, 0, 1},
    {SPEED, "ms mps", 1, 0, 1},
    {SPEED, "kmh kph kmph kmhr", 1 / 3.6, 0, 1},
    {SPEED, "mph mih", 0.44704, 0, 1},
    {SPEED, "kn kt kts knot knots", 1852 / 3600.0, 0, 1},
    {SPEED, "fts", 0.3048, 0, 1},
    {SPEED, "bft beaufort", 0.836, 0, 1.5},
    {BEARING, "deg degree degrees", 1, 0, 1},
    {RAIN, "mmh mmhr mmperhour", 1, 0, 1},
    {RAIN, "cmh cmhr cmperhour", 10, 0, 1},
    {RAIN, "inh inhr inchhr inchperhour", 25.4, 0, 1},
    {SNOW, "mmh mmhr", 0.1, 0, 1},
    {SNOW, "cmh cmhr", 1, 0, 1},
    {SNOW, "inh inhr", 2.54, 0, 1},
    {DEPTH, "mm", 0.1, 0, 1},
    {DEPTH, "cm", 1, 0, 1},
    {DEPTH, "m metres meters", 100, 0, 1},
    {DEPTH, "in inch inches", 2.54, 0, 1},
    {DEPTH, "ft foot feet", 30.48, 0, 1},
    {DISTANCE, "m metres meters", 1, 0, 1},
    {DISTANCE, "km", 1000, 0, 1},
    {DISTANCE, "mi mile miles sm", 1609.344, 0, 1},
    {DISTANCE, "nmi", 1852, 0, 1},
    {DISTANCE, "yd", 0.9144, 0, 1},
    {DISTANCE, "ft feet", 0.3048, 0, 1},
    {HEAT, "c degc celsius \u2103", 1, 0, 1},
    {HEAT, "f degf fahrenheit \u2109", 1 / 1.8, 32, 1},
    {HEAT, "k kelvin", 1, 273.15, 1},
};

static const char *const advice[WEATHER_COUNT] = {
    [WEATHER_LOW] = "write a cover as 0.7 or 70%",
    [WEATHER_MIDDLE] = "write a cover as 0.7 or 70%",
    [WEATHER_HIGH] = "write a cover as 0.7 or 70%",
    [WEATHER_WIND] = "another unit must be named, as in 20km/h, 12mph, 10kn or 4Bft",
    [WEATHER_WIND_FROM] = "give a bearing, or a point of the compass such as NW",
    [WEATHER_RAIN] = "give the rate and not a total, as in 2mm/h or 0.1in/h",
    [WEATHER_SNOW] = "give the rate and not a total, as in 2cm/h or 1in/h, or use snow-depth",
    [WEATHER_SNOW_DEPTH] = "give the depth on the ground, as in 10cm or 4in",
    [WEATHER_VISIBILITY] = "write it with no comma, as in 8000, 8km or 5mi",
    [WEATHER_TEMPERATURE] = "another unit must be named, as in 71F or 295K",
};

char *weather_fold(const char *text)
{
    char *folded = xstrdup(text);
    char *to = folded;
    for (const char *from = text; *(from += text_blank_span(from));) {
        if (text_starts_with(from, "\u00b0") || text_starts_with(from, "\u00ba"))
            from += strlen("\u00b0");
        else if (strchr("-_/", *from))
            from++;
        else
            *to++ = (char)tolower((unsigned char)*from++);
    }
    *to = '\0';
    return folded;
}

/* The word's place among those that spaces separate, or -1. */
static int word_index(const char *words, const char *word)
{
    for (int index = 0;; index++) {
        size_t length = strcspn(words, " ");
        if (length == strlen(word) && !strncmp(words, word, length))
            return index;
        if (!words[length])
            return -1;
        words += length + 1;
    }
}

static const struct unit *find_unit(enum weather_quantity quantity, const char *name)
{
    AUTO_FREE char *folded = weather_fold(name);
    for (int i = 0; i < COUNT(units); i++)
        if (units[i].quantities & 1 << quantity && word_index(units[i].names, folded) >= 0)
            return &units[i];
    return NULL;
}

bool weather_has_unit(enum weather_quantity quantity, const char *unit)
{
    return find_unit(quantity, unit);
}

/* Home Assistant's templates put a sensor's unit after `unavailable` too. */
bool weather_is_absent(enum weather_quantity quantity, const char *text)
{
    AUTO_FREE char *first = xasprintf("%.*s", (int)strcspn(text, " "), text);
    AUTO_FREE char *word = weather_fold(first);
    return (!*word && !strpbrk(text, "0123456789")) ||
           word_index("unavailable unknown none null nan na", word) >= 0 ||
           (quantity == WEATHER_WIND_FROM && word_index("calm variable var vrb", word) >= 0);
}

/* NNW or north-northwest. NAN for anything else. */
static double compass_bearing(const char *folded)
{
    static const char *const winds[] = {"north", "east", "south", "west"};
    char initials[5] = "";
    for (int i = 0; i < COUNT(initials) - 1 && *folded; i++) {
        initials[i] = *folded;
        size_t length = 1;
        for (int wind = 0; wind < COUNT(winds); wind++)
            length = text_starts_with(folded, winds[wind]) ? strlen(winds[wind]) : length;
        folded += length;
    }
    int point = word_index("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw", initials);
    return point < 0 ? NAN : point * 22.5;
}

/* NAN if it cannot be read. */
static double convert(enum weather_quantity quantity, const char *text, const char *usual_unit)
{
    double number;
    if (!scan_number(&text, &number)) {
        AUTO_FREE char *word = weather_fold(text);
        if (quantity == WEATHER_WIND_FROM)
            return compass_bearing(word);
        return quantity == WEATHER_WIND && !strcmp(word, "calm") ? 0 : NAN;
    }
    const struct unit *unit = find_unit(quantity, *text ? text : usual_unit);
    if (!unit)
        return NAN;
    if (unit->scale == 1 && unit->zero == 0)
        return number;
    /* Rounded, since people read it back. */
    return round(unit->scale * pow(number - unit->zero, unit->power) * 1000) / 1000 + 0.0;
}

bool weather_read_value(enum weather_quantity quantity, const char *text, const char *unit,
                        double *value, struct error *error)
{
    const struct weather_kind *kind = &weather_kinds[quantity];
    double converted = convert(quantity, text, unit);
    if (!(converted >= kind->low && converted <= kind->high))
        return fail(error, "'%.80s%s%.20s' is not from %.7g to %.7g%s%s; %s", text,
                    *unit ? " " : "", unit, kind->low, kind->high, *kind->unit ? " " : "",
                    kind->unit, advice[quantity]);
    *value = converted;
    return true;
}
