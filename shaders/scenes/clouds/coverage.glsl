// How much of the sky each layer covers, from the parameters, the reported weather and the hour.
#include "eclipse.glsl"
#include "lib/geometry.glsl"
uniform float cover, cover_set, low, middle, high, front;
uniform float low_choice, middle_choice, high_choice;

// Each is from 0 to 1.
struct Coverage {
    float low, middle, high;
};

// From 0 to 1 and back, once in each turn.
float oscillation(float turns)
{
    return 0.5 + 0.5 * unit_circle(turns).x;
}

// 1 at sunrise and sunset, and 0 when the sun is far above or below the horizon.
float low_sun(float sun_altitude)
{
    return 1.0 - smoothstep(2.0, 25.0, abs(sun_altitude));
}

// A layer's closure goes from 0 for separate clouds to 1 for a sheet that hides the light.
float low_closure(Coverage coverage)
{
    return smoothstep(0.6, 0.97, coverage.low);
}

float middle_closure(Coverage coverage)
{
    return smoothstep(0.65, 1.0, coverage.middle);
}

float sky_closure(Coverage coverage)
{
    return max(low_closure(coverage), middle_closure(coverage));
}

bool is_closing(Coverage coverage)
{
    return max(coverage.low, coverage.middle) > 0.6;
}

// What the layers that have no report start from.
float base_coverage()
{
    return mix(cover, 1.0, nimbus() * (1.0 - cover_set));
}

// A layer follows its report, unless the user has set `cover`.
float reported_or(float modelled, float reported, float known)
{
    return modelled + (1.0 - cover_set) * (reported - modelled * known);
}

// The upper layers come and go over the hours, and take over from the cumulus under a low sun.
float high_coverage(float sun_altitude)
{
    const float LEAST = 0.25, MOST = 0.9, LOW_SUN_GAIN = 0.45;
    float modelled = base_coverage() * (mix(LEAST, MOST, oscillation(2.0 * front + 0.3)) +
                                        LOW_SUN_GAIN * low_sun(sun_altitude));
    return high_choice == AUTO ? reported_or(modelled, u_weather_high, u_weather_high_known) : high;
}

float middle_coverage(float sun_altitude)
{
    const float LOW_SUN_LEAST = 0.85, MOST = 0.7, LOW_SUN_GAIN = 0.5;
    float base = base_coverage(), sun_is_low = low_sun(sun_altitude);
    float modelled = base * mix(LOW_SUN_LEAST * sun_is_low, MOST + LOW_SUN_GAIN * sun_is_low,
                                oscillation(3.0 * front));
    return middle_choice == AUTO ? reported_or(modelled, u_weather_middle, u_weather_middle_known)
                                 : middle;
}

float low_coverage(float sun_altitude)
{
    const float LOW_SUN_LOSS = 0.3, LEAST_IN_RAIN = 0.55;
    // Scattered cumulus shrinks as the sun sinks, and is gone by sunset.
    float base = base_coverage(), sun_is_low = low_sun(sun_altitude);
    float loss = mix(LOW_SUN_LOSS, 1.0, sun_is_low * sun_is_low * sun_is_low) * sun_is_low;
    float modelled = base * (1.0 - loss * (1.0 - smoothstep(0.45, 0.9, base)));
    float least = LEAST_IN_RAIN * nimbus() * (1.0 - cover_set);
    return low_choice == AUTO
               ? max(reported_or(modelled, u_weather_low, u_weather_low_known), least)
               : low;
}

Coverage coverage_for(float sun_altitude)
{
    Coverage coverage = Coverage(0.0, 0.0, 0.0);
    coverage.high = high_coverage(sun_altitude);
    coverage.middle = middle_coverage(sun_altitude);
    coverage.low = low_coverage(sun_altitude);
    return coverage;
}

// From 0 to 1 as the clouds are scattered and invented, and so need not hide an eclipse.
float may_part(Coverage coverage)
{
    return (1.0 - sky_closure(coverage)) * (1.0 - any_weather());
}

// The low cloud thins out toward an eclipsed sun.
float parted_low_coverage(Coverage coverage, vec3 view_dir, vec3 sun)
{
    float near_sun = smoothstep(0.88, 0.995, dot(view_dir, sun));
    return coverage.low * (1.0 - u_eclipse_approach * may_part(coverage) * near_sun * near_sun);
}

// From 0 to 1 as the reported weather closes the sky.
float overcast(Coverage coverage)
{
    return sky_closure(coverage) * (1.0 - cover_set) *
           max(max(u_weather_low_known, u_weather_middle_known), nimbus());
}

// Nothing falls from a sky that the user has cleared.
float cloud_overhead(Coverage coverage)
{
    return smoothstep(0.1, 0.45, max(coverage.low, coverage.middle));
}

// A drizzle is about 0.2, and a downpour 0.9.
float rainfall(Coverage coverage)
{
    return cloud_overhead(coverage) * saturation(u_weather_rain, 0.4 + sqrt(u_weather_rain + 1e-9));
}

float snowfall(Coverage coverage)
{
    const float MODERATE_SNOW = 0.7; // in centimetres an hour
    return cloud_overhead(coverage) * saturation(u_weather_snow, MODERATE_SNOW);
}

// From 0 to 1 as a deck spreads over the sky. Any rain or snow has some of it to fall from.
float deck_cover(Coverage coverage)
{
    const float IN_SHOWERS = 0.55;
    float closed =
        clamp(max((coverage.low - 0.6) / 0.36, (coverage.middle - 0.8) / 0.18), 0.0, 1.0);
    return mix(closed, 1.0, IN_SHOWERS * nimbus() * cloud_overhead(coverage));
}

// The deck takes the place of the cumulus.
float cumulus_cover(Coverage coverage, float deck)
{
    return min(coverage.low, 0.6) * (1.0 - smoothstep(0.2, 0.9, deck));
}
