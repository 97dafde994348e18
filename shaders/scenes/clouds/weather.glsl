// The reported weather, as amounts that the picture can use. All are 0 while none is known.
#include "lib/weather.glsl"

const float CLEAR_VISIBILITY = 50000.0; // in metres; the tables of the air have this much haze

// From 0 to 1 as anything is reported that changes the light or the air.
float any_weather()
{
    return min(u_weather_low_known + u_weather_middle_known + u_weather_rain + u_weather_snow +
                   max(CLEAR_VISIBILITY - u_weather_visibility, 0.0) / CLEAR_VISIBILITY,
               1.0);
}

// From 0 to 1 as the rate grows. It is a half at `half_rate`.
float saturation(float rate, float half_rate)
{
    return rate / (rate + half_rate);
}

// From 0 to 1 as rain or snow calls for a cloudy sky, which even a drizzle does.
float nimbus()
{
    const float DRIZZLE = 0.25;      // in millimetres an hour
    const float RAIN_PER_SNOW = 2.0; // the millimetres that count as a centimetre of snow
    float wetness = saturation(u_weather_rain + RAIN_PER_SNOW * u_weather_snow, DRIZZLE);
    return min(1.4 * wetness, 1.0) * max(u_weather_rain_known, u_weather_snow_known);
}

// Straight up through haze or fog, and 0 in clear air. It grows more slowly than the visibility
// falls, because a fog is shallower than a haze.
float haze_optical_depth()
{
    const float LEAST_CLARITY = 0.0008; // a visibility of 40 metres
    const float SCALE = 0.085, EXPONENT = -0.66, CLEAR_AIR = 0.086;
    float clarity = clamp(u_weather_visibility / CLEAR_VISIBILITY, LEAST_CLARITY, 1.0);
    return max(SCALE * pow(clarity, EXPONENT) - CLEAR_AIR, 0.0);
}

// From 0 for a haze, in which the sun still dazzles, to 1 for a fog.
float fogginess()
{
    return smoothstep(0.15, 1.0, haze_optical_depth());
}
