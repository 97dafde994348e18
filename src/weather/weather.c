#include "weather/weather.h"

#include "base/buffer.h"
#include "base/memory.h"

const struct weather_kind weather_kinds[WEATHER_COUNT] = {
    [WEATHER_LOW] = {"low", "low", "", 0, 1, 0},
    [WEATHER_MIDDLE] = {"middle", "middle", "", 0, 1, 0},
    [WEATHER_HIGH] = {"high", "high", "", 0, 1, 0},
    [WEATHER_WIND] = {"wind", "wind", "m/s", 0, 150, 0},
    [WEATHER_WIND_FROM] = {"wind-from", "wind_from", "degrees", 0, 360, 0},
    [WEATHER_RAIN] = {"rain", "rain", "mm/h", 0, 500, 0},
    [WEATHER_SNOW] = {"snow", "snow", "cm/h", 0, 100, 0},
    [WEATHER_SNOW_DEPTH] = {"snow-depth", "snow_depth", "cm", 0, 2000, 0},
    [WEATHER_VISIBILITY] = {"visibility", "visibility", "m", 0, 1000000, 50000},
    [WEATHER_TEMPERATURE] = {"temperature", "temperature", "degrees Celsius", -100, 60, 15},
};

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
