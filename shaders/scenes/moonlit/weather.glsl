// The real weather as this scene uses it. Each amount runs from 0 to 1, and is 0 with no report.
#include "lib/weather.glsl"
uniform float glow_set;

const float MODERATE_RAIN = 2.5, MODERATE_SNOW = 0.5; // in mm and cm an hour
const float CLEAR_AIR = 20000.0, THICK_FOG = 100.0;   // visibilities, in metres

float rainfall()
{
    return u_weather_rain / (u_weather_rain + MODERATE_RAIN);
}

float snowfall()
{
    return u_weather_snow / (u_weather_snow + MODERATE_SNOW);
}

// Each halving of the visibility adds as much as the last.
float murk()
{
    float visibility = clamp(u_weather_visibility, THICK_FOG, CLEAR_AIR);
    return (log2(CLEAR_AIR) - log2(visibility)) / log2(CLEAR_AIR / THICK_FOG);
}

// How much glow that adds. It adds none to a glow that the user has set.
float haze()
{
    return murk() * (1.0 - glow_set);
}
