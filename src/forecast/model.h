/* Turns one hour of a weather model's variables into the weather. Models differ in which variables
 * they have and in what those hold, and one reply may mix several models. */
#pragma once

#include "weather/weather.h"

/* In the units of the `weather` request, and NAN where the model has no value. */
enum model_variable {
    MODEL_LOW,
    MODEL_MIDDLE,
    MODEL_HIGH,
    MODEL_TOTAL_COVER,
    MODEL_WIND,
    MODEL_WIND_FROM,
    MODEL_PRECIPITATION, /* all the water that fell, frozen or not */
    MODEL_RAIN,          /* liquid, without showers */
    MODEL_SHOWERS,       /* in some models this includes snow */
    MODEL_SNOWFALL,
    MODEL_SNOW_DEPTH,
    MODEL_VISIBILITY,
    MODEL_TEMPERATURE,
    MODEL_COUNT,
};

/* What cannot be worked out is NAN. */
void model_to_weather(const double model[MODEL_COUNT], double weather[WEATHER_COUNT]);
