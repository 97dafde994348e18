// The light that has diffused through a deck or a fog, for the pass `weather`. It is in doublings.
#include "key_varyings.glsl"
#include "panels.glsl"

// As it seems to an eye that has adapted. It is 0 by day.
float overcast_brightness(Lighting lighting)
{
    const float DUSK_LOSS = 0.7, TWILIGHT_LOSS = 3.2, MOON_GAIN = 0.1, IN_TOTALITY = 0.036;
    float altitude = lighting.sun_altitude;
    float brightness = MOON_GAIN * lighting.moon_strength -
                       DUSK_LOSS * (1.0 - smoothstep(-3.0, 12.0, altitude)) -
                       TWILIGHT_LOSS * (1.0 - smoothstep(-11.0, 1.0, altitude));
    if (is_eclipse())
        brightness += log2(max(eclipsed(vec3(1.0)).g, IN_TOTALITY));
    return brightness;
}

// From 1 at the sun or the moon, to 0 far from it. It fades while the sun gives way to the moon.
float near_light(vec3 view_dir, float falloff, Lighting lighting)
{
    float strength = is_moonlit(lighting) ? sqrt(lighting.moon_strength)
                                          : smoothstep(MOONLIT_BELOW, 0.0, lighting.sun_altitude);
    if (is_eclipse())
        strength *= 1.0 - totality();
    return strength / (1.0 + falloff * (1.0 - dot(view_dir, lighting.direction)));
}

// `horizon` is 1 there, and falls off upward. The light grows warmer and cooler over the hours.
Palette daylight_palette(float horizon, float sunward, float dusk, Coverage coverage)
{
    const vec3 SLATE = vec3(-4.36, -3.95, -3.36), DUSK_SHADE = vec3(-4.15, -3.8, -3.1);
    const vec3 PEARL = vec3(0.05, 0.1, 0.18), CREAM = vec3(0.85, 0.54, -0.1);
    const vec3 ROSE = vec3(-0.15, -0.3, -0.25), GOLD = vec3(1.4, 0.55, -0.6);
    const float LEAST_WARMTH = 0.6, SNOW_COOLING = 0.7, OVERHEAD = 0.12, OPPOSITE = 0.3;
    float warmth = mix(LEAST_WARMTH, 1.0, oscillation(5.0 * front)) * (OVERHEAD + horizon) *
                   (1.0 - SNOW_COOLING * sqrt(snowfall(coverage)));
    vec3 at_dusk = mix(ROSE, GOLD, warmth * mix(OPPOSITE, 1.0, sunward * sunward));
    return Palette(mix(SLATE, DUSK_SHADE, dusk), mix(mix(PEARL, CREAM, warmth), at_dusk, dusk));
}

// Towns light the far cloud.
Palette night_palette(float horizon, Lighting lighting)
{
    const vec3 SHADE = vec3(-2.9, -2.5, -1.8), GLOW = vec3(0.75, 1.05, 1.55);
    const vec3 TOWN_GLOW = vec3(1.7, 1.45, 1.2);
    return Palette(SHADE, mix(GLOW, TOWN_GLOW, light_pollution(lighting) * horizon));
}

// The edges of a broken deck are sunlit by day, and dark against the sky once the sun has set.
vec3 broken_deck_gain(float altitude, float cover)
{
    const vec3 SUNLIT = vec3(0.45, 0.45, 0.5), IN_SHADOW = vec3(-1.5, -1.3, -0.75);
    float broken = smoothstep(0.0, 0.15, cover) * (1.0 - smoothstep(0.7, 0.95, cover));
    vec3 gain = mix(IN_SHADOW, SUNLIT, smoothstep(-2.0, 3.0, altitude));
    return gain * (broken * (1.0 - fogginess()) * smoothstep(-14.0, -6.0, altitude));
}

// It is over overcast_brightness().
Palette overcast_palette(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const vec3 LIGHT_GAIN = vec3(1.05, 0.95, 0.75), MIST_GAIN = vec3(1.55, 1.55, 1.5);
    const float HORIZON_FALLOFF = 5.0, LIGHT_FALLOFF = 40.0, SHADE_SHARE = 0.4, NIGHT_MIST = 0.4;
    float horizon = exp2(-HORIZON_FALLOFF * view_dir.y);
    float sunward = smoothstep(0.0, 1.0, dot(view_dir, lighting.sun));
    float dusk = 1.0 - smoothstep(1.0, 13.0, lighting.sun_altitude);
    float night = 1.0 - smoothstep(-8.0, -2.0, lighting.sun_altitude);
    if (is_eclipse()) {
        dusk = max(dusk, totality());
        sunward = mix(sunward, 1.0, totality());
        night = max(night, totality() * (1.0 - horizon));
    }
    Palette by_day = daylight_palette(horizon, sunward, dusk, coverage);
    Palette by_night = night_palette(horizon, lighting);
    vec3 gain = LIGHT_GAIN * near_light(view_dir, LIGHT_FALLOFF, lighting);
    // Fog and snow scatter light into the shade.
    float mist = max(fogginess() * (1.0 - sqrt(rainfall(coverage))), sqrt(snowfall(coverage)));
    vec3 shade = mix(by_day.shade, by_night.shade, night) + SHADE_SHARE * gain +
                 MIST_GAIN * (mist * mix(1.0, NIGHT_MIST, night));
    return Palette(shade, mix(by_day.glow, by_night.glow, night) + gain +
                              broken_deck_gain(lighting.sun_altitude, v_deck));
}
