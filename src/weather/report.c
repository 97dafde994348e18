#include "weather/report.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "weather/fields.h"
#include "weather/units.h"

enum key_kind {
    OWN,     /* moonpane's name for it */
    STATION, /* in the station's system of units, if the report shows which that is */
    PERCENT, /* the cover of all the layers together */
};

/* Folded, and each quantity's best first. A key may end in its unit, as temperature_F does, and may
 * follow the key of the object that holds it. rain_mm and the like are totals, and match nothing.
 */
static const struct key {
    const char *name;
    enum weather_quantity quantity;
    enum key_kind kind;
} keys[] = {
    {"low", WEATHER_LOW, OWN},
    {"cloudcover", WEATHER_LOW, PERCENT},
    {"cloudcoverage", WEATHER_LOW, PERCENT},
    {"cloudsall", WEATHER_LOW, PERCENT},
    {"clouds", WEATHER_LOW, PERCENT},
    {"middle", WEATHER_MIDDLE, OWN},
    {"high", WEATHER_HIGH, OWN},
    {"windspeed", WEATHER_WIND, STATION},
    {"windavg", WEATHER_WIND, STATION},
    {"wind", WEATHER_WIND, OWN},
    {"windfrom", WEATHER_WIND_FROM, OWN},
    {"winddirection", WEATHER_WIND_FROM, STATION},
    {"windbearing", WEATHER_WIND_FROM, STATION},
    {"winddir", WEATHER_WIND_FROM, STATION},
    {"winddeg", WEATHER_WIND_FROM, STATION},
    {"rainrate", WEATHER_RAIN, STATION},
    {"rrainpiezo", WEATHER_RAIN, STATION},
    {"preciprate", WEATHER_RAIN, STATION},
    {"rain1h", WEATHER_RAIN, STATION},
    {"rain", WEATHER_RAIN, OWN},
    {"snow", WEATHER_SNOW, OWN},
    {"snowdepth", WEATHER_SNOW_DEPTH, STATION},
    {"visibility", WEATHER_VISIBILITY, OWN},
    {"outtemp", WEATHER_TEMPERATURE, STATION},
    {"outdoortemperature", WEATHER_TEMPERATURE, STATION},
    {"temperature", WEATHER_TEMPERATURE, OWN},
    {"temp", WEATHER_TEMPERATURE, STATION},
};

#define US                                                                                         \
    {                                                                                              \
        [WEATHER_WIND] = "mph", [WEATHER_RAIN] = "in/h", [WEATHER_SNOW_DEPTH] = "in",              \
        [WEATHER_TEMPERATURE] = "F"                                                                \
    }

/* Some stations name no unit, but a key and the size of its value show their system. */
static const struct unit_system {
    const char *key;
    double below;
    const char *units[WEATHER_COUNT];
} systems[] = {
    {"usUnits", 16, US}, /* WeeWX */
    {"usUnits", 17, {[WEATHER_WIND] = "km/h", [WEATHER_RAIN] = "cm/h"}},
    {"usUnits", 18, {[WEATHER_SNOW_DEPTH] = "mm"}},
    {"tempf", INFINITY, US}, /* Ecowitt */
    {"baromrel", 100, US},   /* ecowitt2mqtt, whose pressure is in inHg or hPa */
    {"baromrel", INFINITY, {[WEATHER_WIND] = "km/h"}},
    {"imperial", INFINITY, US}, /* Weather Underground */
    {"metric", INFINITY, {[WEATHER_WIND] = "km/h"}},
};

enum { UNIT_SIZE = 24 };

/* What a field's key means. */
struct reading {
    const struct weather_field *field;
    const struct key *key;
    char unit[UNIT_SIZE]; /* from the end of the key; "unit" if the value is the unit */
};

static const struct unit_system *find_system(const struct weather_fields *fields)
{
    for (int i = 0; i < COUNT(systems); i++)
        for (int j = 0; j < fields->count; j++)
            if (name_equal(fields->items[j].key, systems[i].key) &&
                !name_equal(fields->items[j].value, "false") &&
                strtod(fields->items[j].value, NULL) < systems[i].below)
                return &systems[i];
    return NULL;
}

/* From a key for the whole report, as in "unit": "F" or "units": "imperial". NULL if none fits. */
static const char *find_common_unit(const struct weather_fields *fields,
                                    enum weather_quantity quantity)
{
    static const char *const names[] = {"unit", "units", "unit_of_measurement"};
    static const char *const imperial[WEATHER_COUNT] = US;
    for (int i = 0; !fields->is_typed && i < fields->count; i++) {
        const struct weather_field *field = &fields->items[i];
        if (field->parent || !*field->value || names_index(TABLE(names), field->key) < 0)
            continue;
        if (name_equal(field->value, "imperial"))
            return imperial[quantity];
        if (weather_has_unit(quantity, field->value))
            return field->value;
    }
    return NULL;
}

static bool match_key(struct reading *reading, const char *parent, const char *name)
{
    AUTO_FREE char *joined = xasprintf("%s%s", parent, name);
    AUTO_FREE char *folded = weather_fold(joined);
    for (const struct key *key = keys; key < keys + COUNT(keys); key++) {
        if (!text_starts_with(folded, key->name))
            continue;
        const char *end = folded + strlen(key->name);
        if (key->quantity == WEATHER_RAIN && key->kind == STATION && !strcmp(end, "in"))
            end = "in/h"; /* rainratein */
        if (!strcmp(end, "units"))
            end = "unit";
        if (!strcmp(end, "unit") || weather_has_unit(key->quantity, end)) {
            reading->key = key;
            snprintf(reading->unit, sizeof reading->unit, "%s", end);
            return true;
        }
    }
    return false;
}

/* Inside an object, `low` and `high` are more likely a battery or the day's extremes. */
static bool identify(struct reading *reading, const struct weather_field *field)
{
    *reading = (struct reading){.field = field};
    if (field->parent && match_key(reading, field->parent, field->key))
        return true;
    return match_key(reading, "", field->key) &&
           (!field->parent || reading->key->kind != OWN || reading->key->quantity > WEATHER_HIGH ||
            strcasestr(field->parent, "cloud"));
}

static bool is_better(const struct reading *reading, const struct reading *best)
{
    return !best->key || reading->key < best->key ||
           (reading->key == best->key && best->field->parent && !reading->field->parent);
}

/* One slip in a short name or two in a long one. temperature2 is another sensor, and lon a place.
 */
static bool is_misspelt(const struct weather_field *field, const char **meant)
{
    AUTO_FREE char *folded = weather_fold(field->key);
    if (!*field->value || field->parent || strpbrk(folded, "0123456789") || !strcmp(folded, "lon"))
        return false;
    for (const struct key *key = keys; key < keys + COUNT(keys); key++) {
        size_t length = strlen(key->name);
        bool is_longer = text_starts_with(folded, key->name) && strlen(folded) > length + 1;
        bool is_distinct = key->kind == OWN || (length > 7 && !strstr(key->name, "piezo"));
        *meant = weather_kinds[key->quantity].name;
        if (is_distinct && !is_longer && name_distance(folded, key->name) <= (length > 9 ? 2 : 1))
            return true;
    }
    return false;
}

static void leave_out(struct weather_report *report, bool is_mistake, const char *why)
{
    error_append(&report->left_out, "%s%s", *report->left_out.text ? ". " : "", why);
    report->has_mistake |= is_mistake;
}

static void take_other_field(struct weather_report *report, const struct weather_field *field)
{
    static const char *const sources[] = {"measured", "forecast"};
    struct error error;
    const char *meant;
    if (name_equal(field->key, "source")) {
        int source = names_find(TABLE(sources), field->value, "source", &error);
        report->weather.is_forecast = source == 1;
        if (source < 0 && report->is_typed)
            leave_out(report, true, error.text);
    } else if (is_misspelt(field, &meant)) {
        error_set(&error, "unknown weather value '%.80s' (did you mean '%s'?)", field->key, meant);
        leave_out(report, true, error.text);
    } else if (report->is_typed) {
        error_set(&error, "'%.80s=%.80s' is no value that moonpane uses", field->key, field->value);
        leave_out(report, false, error.text);
    }
}

static const char *choose_unit(const struct reading *reading, const char *named,
                               const struct unit_system *system)
{
    const struct key *key = reading->key;
    if (*reading->unit)
        return reading->unit;
    if (named)
        return named;
    if (key->kind == PERCENT) /* but 0.7 is a share */
        return strtod(reading->field->value, NULL) < 1 ? "" : "%";
    return key->kind == STATION && system && system->units[key->quantity]
               ? system->units[key->quantity]
               : "";
}

static void take_reading(struct weather_report *report, const struct reading *reading,
                         const char *named_unit, const struct unit_system *system)
{
    enum weather_quantity quantity = reading->key->quantity;
    const char *text = reading->field->value;
    /* To WeeWX, `rain` is what fell since the last report. */
    bool is_weewx = system && !strcmp(system->key, "usUnits");
    if (weather_is_absent(quantity, text) ||
        (is_weewx && quantity == WEATHER_RAIN && reading->key->kind == OWN))
        return;
    struct error error;
    if (weather_read_value(quantity, text, choose_unit(reading, named_unit, system),
                           &report->weather.values[quantity], &error)) {
        report->weather.has[quantity] = true;
    } else {
        error_set(&error, "%.80s: %s", reading->field->key, error.text);
        leave_out(report, true, error.text);
    }
}

static void take_fields(struct weather_report *report, const struct weather_fields *fields)
{
    struct reading best[WEATHER_COUNT] = {0};
    const char *units[WEATHER_COUNT] = {0};
    for (int i = 0; i < fields->count; i++) {
        struct reading reading;
        if (!identify(&reading, &fields->items[i])) {
            take_other_field(report, &fields->items[i]);
            continue;
        }
        enum weather_quantity quantity = reading.key->quantity;
        if (!strcmp(reading.unit, "unit")) {
            units[quantity] = reading.field->value;
        } else if (report->is_typed && best[quantity].key == reading.key) {
            AUTO_FREE char *why = xasprintf("%s is given twice; keep one", reading.field->key);
            leave_out(report, true, why);
        } else if (is_better(&reading, &best[quantity])) {
            best[quantity] = reading;
        }
    }
    const struct unit_system *system = find_system(fields);
    for (int i = 0; i < WEATHER_COUNT; i++)
        if (best[i].key)
            take_reading(report, &best[i], units[i] ? units[i] : find_common_unit(fields, i),
                         system);
}

static bool explain_emptiness(const struct weather_report *report, struct error *error)
{
    if (report->has_mistake)
        return fail(error, "%s", report->left_out.text);
    error_set(error, "%s%sthe report has no reading; give a number for one of",
              report->left_out.text, *report->left_out.text ? ", so " : "");
    for (int i = 0; i < WEATHER_COUNT; i++)
        error_append(error, "%s %s", i ? "," : "", weather_kinds[i].name);
    return false;
}

bool weather_report_read(struct weather_report *report, const char *text, struct error *error)
{
    struct weather_fields fields;
    bool ok = weather_fields_split(&fields, text, error);
    *report = (struct weather_report){.is_typed = fields.is_typed};
    if (ok)
        take_fields(report, &fields);
    /* A forecast that knows nothing still says that its earlier values are over. */
    bool may_be_empty = (fields.is_typed && !fields.count) ||
                        (report->weather.is_forecast && !*report->left_out.text);
    weather_fields_finish(&fields);
    return ok && (may_be_empty || !weather_is_empty(&report->weather) ||
                  explain_emptiness(report, error));
}

bool weather_parse_request(struct weather *weather, const char *text, struct error *left_out,
                           struct error *error)
{
    struct weather_report report;
    if (!weather_report_read(&report, text, error))
        return false;
    if (report.is_typed && report.has_mistake)
        return fail(error, "%s", report.left_out.text);
    *left_out = report.left_out;
    *weather = report.weather;
    return true;
}

bool weather_parse(struct weather *weather, const char *text, struct error *error)
{
    struct weather read;
    if (!weather_parse_request(&read, text, error, error) || *error->text)
        return false;
    *weather = read;
    return true;
}
