// The clouds have half the resolution of the land, and would blur its skyline. So where they hide
// the clear sky, land.frag also draws a narrow rim of them above the land, and they end on that.
#include "lib/weather.glsl"

// From 0 for no rim to 1. A fog hides the clear sky even where it lets the sun through.
float rim_strength(float cloud_opacity)
{
    const float FOG_VISIBILITY = 3000.0; // in metres
    float fog = max(2.0 - u_weather_visibility * (2.0 / FOG_VISIBILITY), 0.0);
    return clamp(10.0 * (cloud_opacity + fog) - 8.2, 0.0, 1.0);
}

// The share of the clouds to keep where land.frag has drawn this much. They end only where the rim
// is whole, or the clear sky would show between the two.
float kept_over(float land, float rim)
{
    const float STEEPNESS = 29.0;
    return min((1.0 - land) * (1.0 + STEEPNESS * rim), 1.0);
}
