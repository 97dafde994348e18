#include "forecast/model.h"

/* Centimetres of snow from a millimetre of water, as Open-Meteo reckons it. */
static const double SNOW_PER_WATER = 0.7;
/* Each sum is rounded to 0.1 mm by itself, so this much may be left when one is taken from another.
 */
static const double ROUNDING_ERROR = 0.15;
/* Degrees Celsius, past which a fall is taken to belong to another height than the temperature. */
static const double WARMEST_SNOW = 5, COLDEST_RAIN = -10;

static double or_zero(double value)
{
    return isnan(value) ? 0 : value;
}

/* The water that is not in `snowfall`. */
static double liquid_of(const double model[MODEL_COUNT], double frozen)
{
    double rain = model[MODEL_RAIN], showers = model[MODEL_SHOWERS];
    if (!isnan(model[MODEL_PRECIPITATION]))
        return fmax(0, model[MODEL_PRECIPITATION] - frozen);
    if (isnan(rain) && isnan(showers))
        return NAN;
    /* `rain` is most often the total less snow and showers, but never under 0. So snow in the
     * showers is counted twice only when it is 0. */
    return rain > 0 ? rain + or_zero(showers) : fmax(0, or_zero(showers) - frozen);
}

/* The server corrects the temperature from its grid's height to the place's. It melts the snow to
 * match in only some models, and freezes the rain in none. */
static void work_out_fall(const double model[MODEL_COUNT], double weather[WEATHER_COUNT])
{
    double temperature = model[MODEL_TEMPERATURE];
    double frozen = or_zero(model[MODEL_SNOWFALL]) / SNOW_PER_WATER;
    double liquid = liquid_of(model, frozen);
    if (frozen > 0 && liquid < ROUNDING_ERROR)
        liquid = 0;
    if (temperature > WARMEST_SNOW && frozen > 0) {
        liquid = or_zero(liquid) + frozen;
        frozen = 0;
    } else if (temperature < 0 && liquid > 0) {
        /* What the model itself calls rain is freezing rain. */
        double rain = temperature < COLDEST_RAIN ? 0 : fmin(liquid, or_zero(model[MODEL_RAIN]));
        frozen += liquid - rain;
        liquid = rain;
    }
    bool knows_snow =
        frozen > 0 || !isnan(model[MODEL_SNOWFALL]) || !isnan(model[MODEL_PRECIPITATION]);
    weather[WEATHER_RAIN] = liquid;
    weather[WEATHER_SNOW] = knows_snow ? frozen * SNOW_PER_WATER : NAN;
}

/* A model may have a total and no layers, which are then null or come from a coarser model. So
 * where they cannot both be true, the total wins. */
static void work_out_cloud(const double model[MODEL_COUNT], double weather[WEATHER_COUNT])
{
    static const struct {
        enum model_variable variable;
        enum weather_quantity quantity;
        double weight; /* some models' totals count thin cloud for only this much */
    } layers[] = {{MODEL_LOW, WEATHER_LOW, 0.9},
                  {MODEL_MIDDLE, WEATHER_MIDDLE, 0.6},
                  {MODEL_HIGH, WEATHER_HIGH, 0.3}};
    double total = model[MODEL_TOTAL_COVER];
    double sum = 0;
    int taker = 0; /* of what no layer accounts for: the lowest unknown one, or else the fullest */
    for (int i = 0; i < COUNT(layers); i++) {
        double cover = model[layers[i].variable], takers = model[layers[taker].variable];
        if (!isnan(takers) && (isnan(cover) || cover > takers))
            taker = i;
        weather[layers[i].quantity] =
            isnan(total) ? cover : fmin(or_zero(cover), total / layers[i].weight);
        sum += weather[layers[i].quantity];
    }
    if (total > sum)
        weather[layers[taker].quantity] += total - sum;
}

void model_to_weather(const double model[MODEL_COUNT], double weather[WEATHER_COUNT])
{
    work_out_cloud(model, weather);
    work_out_fall(model, weather);
    weather[WEATHER_WIND] = model[MODEL_WIND];
    weather[WEATHER_WIND_FROM] = model[MODEL_WIND_FROM];
    weather[WEATHER_SNOW_DEPTH] = model[MODEL_SNOW_DEPTH];
    weather[WEATHER_VISIBILITY] = model[MODEL_VISIBILITY];
    weather[WEATHER_TEMPERATURE] = model[MODEL_TEMPERATURE];
}
