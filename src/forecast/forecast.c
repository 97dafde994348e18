#include "forecast/forecast.h"

double forecast_end(const struct forecast *forecast)
{
    return forecast->start + (forecast->hour_count - 1) * HOUR_SECONDS;
}

bool forecast_covers(const struct forecast *forecast, double date)
{
    return date >= forecast->start && date < forecast_end(forecast);
}

static double between(enum weather_quantity quantity, double before, double after, double share)
{
    /* The hour that is passing is summed at its end. */
    if (quantity == WEATHER_RAIN || quantity == WEATHER_SNOW)
        return after;
    if (isnan(before) || isnan(after))
        return isnan(before) ? after : before;
    if (quantity == WEATHER_WIND_FROM)
        return wrap(before + remainder(after - before, 360) * share, 360);
    return mix(before, after, share);
}

struct weather forecast_at(const struct forecast *forecast, double date)
{
    struct weather weather = {.is_forecast = true};
    if (!forecast_covers(forecast, date))
        return weather;
    double hours = (date - forecast->start) / HOUR_SECONDS;
    int hour = MIN((int)hours, forecast->hour_count - 2);
    for (int i = 0; i < WEATHER_COUNT; i++) {
        double value =
            between(i, forecast->hours[hour][i], forecast->hours[hour + 1][i], hours - hour);
        weather.has[i] = !isnan(value);
        if (weather.has[i])
            weather.values[i] = clamp(value, weather_kinds[i].low, weather_kinds[i].high);
    }
    return weather;
}

bool forecast_knows(const struct forecast *forecast, double date)
{
    struct weather weather = forecast_at(forecast, date);
    return !weather_is_empty(&weather);
}
