/* The names by which shaders read the eased weather. */
#include "feed/feed.h"
#include "weather/ease.h"

// clang-format off
#define UNIFORMS(name, quantity) \
    {name, FEED_FIELD(struct weather_ease, uniforms[quantity].value)}, \
    {name "_known", FEED_FIELD(struct weather_ease, uniforms[quantity].known)}
// clang-format on

static const struct feed_uniform uniforms[] = {
    UNIFORMS("u_weather_low", WEATHER_LOW),
    UNIFORMS("u_weather_middle", WEATHER_MIDDLE),
    UNIFORMS("u_weather_high", WEATHER_HIGH),
    UNIFORMS("u_weather_wind", WEATHER_WIND),
    UNIFORMS("u_weather_wind_from", WEATHER_WIND_FROM),
    UNIFORMS("u_weather_rain", WEATHER_RAIN),
    UNIFORMS("u_weather_snow", WEATHER_SNOW),
    UNIFORMS("u_weather_snow_depth", WEATHER_SNOW_DEPTH),
    UNIFORMS("u_weather_visibility", WEATHER_VISIBILITY),
    UNIFORMS("u_weather_temperature", WEATHER_TEMPERATURE),
};

const struct feed_type weather_feed = {.uniforms = uniforms, .uniform_count = COUNT(uniforms)};
