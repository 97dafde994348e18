// How much there is of each sheet of cloud, on the scale of the parameter `cover`. They follow the
// real weather where it is known, unless the user has set that parameter.
#include "weather.glsl"
uniform float cover, cover_set;

const float MOST_LOW = 0.92; // what a report of full cover becomes, so that some gaps are left
const float RAINY_MIDDLE = 0.7;

// How far the clouds follow the weather.
float following()
{
#ifdef WEATHER_KNOWN
    return 1.0 - cover_set;
#else
    return 0.0;
#endif
}

// Rain and snow must fall from something, whatever the report says. Even a little takes much cloud.
float rain_cloud()
{
    float dryness = (1.0 - rainfall()) * (1.0 - snowfall());
    return following() * (1.0 - (dryness * dryness) * (dryness * dryness));
}

float low_cover()
{
    float reported = cover * (1.0 - u_weather_low_known) + MOST_LOW * u_weather_low;
    return mix(cover, mix(reported, MOST_LOW, rain_cloud()), following());
}

float middle_cover()
{
    float reported = cover * (1.0 - u_weather_middle_known) + u_weather_middle;
    return mix(cover, max(reported, RAINY_MIDDLE * rain_cloud()), following());
}

float high_cover()
{
    return following() * u_weather_high;
}

// A veil that stands for real middle cloud is broken into cloudlets.
float mottling()
{
    return following() * u_weather_middle_known;
}

// How much of the thin cloud is ice, which makes no corona.
float ice_share()
{
    return smoothstep(0.0, 0.3, high_cover()) * (1.0 - smoothstep(0.0, 0.5, middle_cover()));
}

// From 0 to 1 as the user closes the last gaps.
float overcast()
{
    return smoothstep(0.6, 1.0, cover);
}

// An unbroken sheet is more even.
float scud_contrast()
{
    return mix(1.0, 0.55, overcast());
}

// From 0 to 1 as the weather would close them, which it is never allowed to.
float gloom()
{
    return following() * smoothstep(0.5, MOST_LOW, low_cover());
}

// How far the moon itself is fogged. Under an overcast it has less light to lose.
float fog()
{
    return haze() * haze() * (1.0 - 0.7 * gloom());
}
