#include "forecast/open_meteo.h"

#include <ctype.h>
#include <string.h>

#include "base/buffer.h"
#include "base/json.h"
#include "base/memory.h"
#include "forecast/model.h"

/* The hour that is past allows for a clock that is a little slow. */
enum { PAST_HOURS = 1, COMING_HOURS = 72 };
static const double LATEST_DATE = 1e11;
static const double GREATEST_HEIGHT = 10000;

enum measure { SHARE, SPEED, BEARING, WATER, SNOW, DEPTH, DISTANCE, TEMPERATURE };

static const struct variable {
    const char *name;
    enum weather_quantity range; /* it has the limits of this */
    enum measure measure;
} variables[MODEL_COUNT] = {
    [MODEL_LOW] = {"cloud_cover_low", WEATHER_LOW, SHARE},
    [MODEL_MIDDLE] = {"cloud_cover_mid", WEATHER_MIDDLE, SHARE},
    [MODEL_HIGH] = {"cloud_cover_high", WEATHER_HIGH, SHARE},
    [MODEL_TOTAL_COVER] = {"cloud_cover", WEATHER_LOW, SHARE},
    [MODEL_WIND] = {"wind_speed_10m", WEATHER_WIND, SPEED},
    [MODEL_WIND_FROM] = {"wind_direction_10m", WEATHER_WIND_FROM, BEARING},
    [MODEL_PRECIPITATION] = {"precipitation", WEATHER_RAIN, WATER},
    [MODEL_RAIN] = {"rain", WEATHER_RAIN, WATER},
    [MODEL_SHOWERS] = {"showers", WEATHER_RAIN, WATER},
    [MODEL_SNOWFALL] = {"snowfall", WEATHER_SNOW, SNOW},
    [MODEL_SNOW_DEPTH] = {"snow_depth", WEATHER_SNOW_DEPTH, DEPTH},
    [MODEL_VISIBILITY] = {"visibility", WEATHER_VISIBILITY, DISTANCE},
    [MODEL_TEMPERATURE] = {"temperature_2m", WEATHER_TEMPERATURE, TEMPERATURE},
};

/* Every unit that the API can be asked for, as its replies spell them. */
static const struct unit {
    enum measure measure;
    const char *name;
    double size, zero;
} units[] = {
    {SHARE, "%", 0.01, 0},
    {SPEED, "m/s", 1, 0},
    {SPEED, "km/h", 1 / 3.6, 0},
    {SPEED, "mp/h", 0.44704, 0},
    {SPEED, "kn", 1.852 / 3.6, 0},
    {BEARING, "°", 1, 0},
    {WATER, "mm", 1, 0},
    {WATER, "inch", 25.4, 0},
    {SNOW, "cm", 1, 0},
    {SNOW, "inch", 2.54, 0},
    {DEPTH, "m", 100, 0},
    {DEPTH, "cm", 1, 0},
    {DEPTH, "ft", 30.48, 0},
    {DISTANCE, "m", 1, 0},
    {DISTANCE, "ft", 0.3048, 0},
    {TEMPERATURE, "°C", 1, 0},
    {TEMPERATURE, "°F", 1 / 1.8, 32},
};

static struct buffer query_about(struct location square, const int *points, int count)
{
    struct buffer query = {0}, longitudes = {0};
    for (int i = 0; i < count; i++) {
        struct location location = terrain_location(square, points[i]);
        int decimals = points[i] == TERRAIN_MIDDLE ? 1 : 3;
        buffer_printf(&query, "%s%.*f", i ? "," : "latitude=", decimals, location.latitude);
        buffer_printf(&longitudes, "%s%.*f", i ? "," : "&longitude=", decimals, location.longitude);
    }
    buffer_add(&query, longitudes.data, longitudes.length);
    buffer_finish(&longitudes);
    return query;
}

char *open_meteo_heights_query(struct location square, int first_point, int count)
{
    int points[OPEN_METEO_HEIGHT_LIMIT];
    for (int i = 0; i < count; i++)
        points[i] = first_point + i;
    return query_about(square, points, count).data;
}

char *open_meteo_query(struct location square, const struct sites *sites)
{
    struct buffer query = query_about(square, sites->points, sites->count);
    for (int i = 0; i < COUNT(variables); i++)
        buffer_printf(&query, "%s%s", i ? "," : "&hourly=", variables[i].name);
    buffer_printf(&query, "&timeformat=unixtime&past_hours=%d&forecast_hours=%d", PAST_HOURS,
                  COMING_HOURS);
    return query.data;
}

bool open_meteo_read_heights(double *heights, int count, const cJSON *reply)
{
    const cJSON *list = json_member(reply, "elevation");
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) != count)
        return false;
    for (const cJSON *height = list->child; height; height = height->next) {
        if (!(fabs(cJSON_GetNumberValue(height)) < GREATEST_HEIGHT))
            return false;
        *heights++ = height->valuedouble;
    }
    return true;
}

static const cJSON *member(const cJSON *reply, const char *section, const char *name)
{
    return json_member(json_member(reply, section), name);
}

static bool read_times(struct forecast *forecast, const cJSON *times, struct error *error)
{
    if (!cJSON_IsArray(times) || cJSON_GetArraySize(times) < 2)
        return fail(error, "it has no list of hours");
    forecast->start = floor(cJSON_GetNumberValue(times->child));
    if (!(forecast->start >= 0 && forecast->start < LATEST_DATE))
        return fail(error, "its times are not Unix times");
    for (const cJSON *time = times->child; time && forecast->hour_count < FORECAST_HOUR_LIMIT;
         time = time->next) {
        forecast->hour_count++;
        if (cJSON_GetNumberValue(time) != forecast_end(forecast))
            return fail(error, "its times are not an hour apart");
    }
    return true;
}

static const struct unit *find_unit(enum measure measure, const char *name)
{
    for (int i = 0; i < COUNT(units); i++)
        if (units[i].measure == measure && !strcmp(units[i].name, name))
            return &units[i];
    return NULL;
}

/* Models overshoot, with a cover of 101% or a trace of negative rain. */
static double within_range(enum weather_quantity quantity, double value)
{
    const struct weather_kind *kind = &weather_kinds[quantity];
    return quantity == WEATHER_WIND_FROM ? wrap(value, 360) : clamp(value, kind->low, kind->high);
}

/* A variable that the place's model lacks is all null, and its unit is then "undefined". */
static bool read_value(const cJSON *reply, const struct variable *variable, int hour,
                       double *result, struct error *error)
{
    *result = NAN;
    const cJSON *values = member(reply, "hourly", variable->name);
    if (!values)
        return true;
    if (!cJSON_IsArray(values) ||
        (hour == 0 &&
         cJSON_GetArraySize(values) != cJSON_GetArraySize(member(reply, "hourly", "time"))))
        return fail(error, "its %s does not have one value for each hour", variable->name);
    const cJSON *value = cJSON_GetArrayItem(values, hour);
    if (cJSON_IsNull(value))
        return true;
    if (!isfinite(cJSON_GetNumberValue(value)))
        return fail(error, "its %s has a value that is not a number", variable->name);
    const char *unit_name = json_text(json_member(reply, "hourly_units"), variable->name);
    const struct unit *unit = find_unit(variable->measure, unit_name);
    if (!unit)
        return fail(error, "its %s is in an unknown unit, '%.20s'", variable->name, unit_name);
    *result = within_range(variable->range, (value->valuedouble - unit->zero) * unit->size);
    return true;
}

bool open_meteo_read(struct forecast *forecast, const cJSON *reply, struct error *error)
{
    struct forecast read = {0};
    if (!read_times(&read, member(reply, "hourly", "time"), error))
        return false;
    for (int hour = 0; hour < read.hour_count; hour++) {
        double model[MODEL_COUNT];
        for (int i = 0; i < MODEL_COUNT; i++)
            if (!read_value(reply, &variables[i], hour, &model[i], error))
                return false;
        model_to_weather(model, read.hours[hour]);
    }
    *forecast = read;
    return true;
}

/* The length of a number such as nan, -nan or Infinity at the start of the text, or 0. */
static size_t non_finite_length(const char *text)
{
    if (!isalpha((unsigned char)text[*text == '-' || *text == '+']))
        return 0;
    char *end;
    return isfinite(strtod(text, &end)) ? 0 : (size_t)(end - text);
}

cJSON *open_meteo_parse(const char *body)
{
    struct buffer json = {0};
    bool is_in_string = false;
    for (size_t length; *body; body += length) {
        length = is_in_string ? 0 : non_finite_length(body);
        if (length) {
            buffer_printf(&json, "null");
            continue;
        }
        length = *body == '\\' && body[1] ? 2 : 1;
        is_in_string ^= *body == '"';
        buffer_add(&json, body, length);
    }
    cJSON *parsed = cJSON_ParseWithOpts(json.data, NULL, true);
    buffer_finish(&json);
    return parsed;
}

char *open_meteo_reason(const char *body)
{
    cJSON *json = cJSON_Parse(body);
    const char *reason = cJSON_GetStringValue(json_member(json, "reason"));
    /* Once the server has sent status 200, it can only break off with these words. */
    if (!json)
        reason = strstr(body, "Unexpected error while streaming data");
    char *copy = reason && *reason ? xstrdup(reason) : NULL;
    cJSON_Delete(json);
    return copy;
}
