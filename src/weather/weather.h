/* The weather outside: its quantities, and the words of the `weather` request. */
#pragma once

#include "base/names.h"

enum weather_quantity {
    WEATHER_LOW,
    WEATHER_MIDDLE,
    WEATHER_HIGH,
    WEATHER_WIND,
    WEATHER_WIND_FROM,
    WEATHER_RAIN,
    WEATHER_SNOW,
    WEATHER_SNOW_DEPTH,
    WEATHER_VISIBILITY,
    WEATHER_TEMPERATURE,
    WEATHER_COUNT,
};

struct weather_kind {
    const char *name;
    const char *key;  /* in JSON */
    const char *unit; /* empty for a cover */
    double low, high;
    double calm; /* what scenes are given while it is not known */
};

extern const struct weather_kind weather_kinds[WEATHER_COUNT];

/* What one request says. A zeroed one says nothing. */
struct weather {
    bool has[WEATHER_COUNT];
    double values[WEATHER_COUNT];
    bool is_forecast; /* a recent measurement takes precedence over it */
};

/* The words that weather_parse would read back. The caller frees them. */
char *weather_format(const struct weather *weather);
bool weather_is_empty(const struct weather *weather);
