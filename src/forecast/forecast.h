/* The weather hour by hour, in the units of the `weather` request. */
#pragma once

#include "schedule/hours.h"
#include "weather/weather.h"

enum { FORECAST_HOUR_LIMIT = 96 };

struct forecast {
    double start; /* the date of the first hour */
    int hour_count;
    /* NAN where it is not known. Rain and snow are what fell in the hour before. */
    double hours[FORECAST_HOUR_LIMIT][WEATHER_COUNT];
};

double forecast_end(const struct forecast *forecast);
bool forecast_covers(const struct forecast *forecast, double date);
/* Whether it covers the date, and has any value for it. */
bool forecast_knows(const struct forecast *forecast, double date);
/* Empty at a date that it does not cover. */
struct weather forecast_at(const struct forecast *forecast, double date);
