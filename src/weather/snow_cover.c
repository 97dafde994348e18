#include "weather/snow_cover.h"

/* Centimetres. The limit keeps a wrong report from lasting for weeks. */
static const double GREATEST_DEPTH = 30;
/* Centimetres lost in an hour: in any weather, for each degree above freezing, and for each
 * millimetre of rain. */
static const double SETTLING = 0.02, MELT_PER_DEGREE = 0.08, MELT_PER_RAIN = 0.3;
/* Degrees Celsius, while the temperature is not known. */
static const double ASSUMED_TEMPERATURE = 2;

static double value_or(const struct weather *weather, enum weather_quantity quantity, double usual)
{
    return weather->has[quantity] ? weather->values[quantity] : usual;
}

static double growth_per_hour(const struct weather *weather)
{
    double warmth = fmax(0, value_or(weather, WEATHER_TEMPERATURE, ASSUMED_TEMPERATURE));
    return value_or(weather, WEATHER_SNOW, 0) - SETTLING - MELT_PER_DEGREE * warmth -
           MELT_PER_RAIN * value_or(weather, WEATHER_RAIN, 0);
}

void snow_cover_update(struct snow_cover *cover, struct weather *weather, double time)
{
    double estimate = cover->depth + growth_per_hour(&cover->weather) * (time - cover->time) / 3600;
    double depth = value_or(&cover->weather, WEATHER_SNOW_DEPTH, estimate);
    *cover = (struct snow_cover){clamp(depth, 0, GREATEST_DEPTH), time, *weather};
    if (!weather->has[WEATHER_SNOW_DEPTH] && cover->depth > 0) {
        weather->has[WEATHER_SNOW_DEPTH] = true;
        weather->values[WEATHER_SNOW_DEPTH] = cover->depth;
    }
}
