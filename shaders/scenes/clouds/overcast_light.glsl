// The light that has diffused through a deck or a fog, for the pass `weather`. It is in doublings.
#include "coverage.glsl"
#include "panels.glsl"

// As it seems to an eye that has adapted. It is about 0 by day.
float overcast_brightness(Lighting lighting)
{
    const float DUSK_LOSS = 0.8, TWILIGHT_LOSS = 3.2, MOON_GAIN = 0.3, IN_TOTALITY = 0.09;
    float altitude = lighting.sun_altitude;
    float brightness = MOON_GAIN * lighting.moon_strength -
                       DUSK_LOSS * (1.0 - smoothstep(-3.0, 14.0, altitude)) -
                       TWILIGHT_LOSS * (1.0 - smoothstep(-11.0, 1.5, altitude));
    if (is_eclipse())
        brightness += log2(eclipsed(vec3(1.0)).g + IN_TOTALITY * totality() + 1e-3);
    return brightness;
}

// From 1 at the sun or the moon, to 0 far from it. It fades while the sun gives way to the moon.
float near_light(vec3 view_dir, float falloff, Lighting lighting)
{
    float strength = is_moonlit(lighting) ? sqrt(lighting.moon_strength)
                                          : smoothstep(MOONLIT_BELOW, 0.0, lighting.sun_altitude);
    return strength / (1.0 + falloff * (1.0 - dot(view_dir, lighting.direction)));
}

Palette overcast_palette(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const vec3 SLATE = vec3(-4.25, -3.95, -3.48), PEARL = vec3(0.0, 0.03, 0.08);
    const vec3 CREAM = vec3(0.55, 0.36, -0.06);
    const vec3 DUSK_SHADE = vec3(-4.15, -3.8, -3.1), ROSE = vec3(-0.2, -0.4, -0.35);
    const vec3 GOLD = vec3(1.35, 0.45, -0.8);
    const vec3 NIGHT_SHADE = vec3(-3.1, -2.75, -2.05), NIGHT_GLOW = vec3(0.3, 0.6, 1.1);
    const vec3 TOWN_GLOW = vec3(1.2, 0.85, 0.55), LIGHT_GAIN = vec3(1.0, 0.95, 0.8);
    float altitude = lighting.sun_altitude;
    float horizon = exp2(-5.0 * max(view_dir.y, 0.0));
    float sunward = smoothstep(0.0, 1.0, dot(view_dir, lighting.sun));
    float night = 1.0 - smoothstep(-8.0, -2.0, altitude);
    float dusk = 1.0 - smoothstep(1.0, 14.0, altitude);
    if (is_eclipse()) {
        dusk = max(dusk, totality());
        sunward = mix(sunward, 1.0, totality());
        night = max(night, totality() * (1.0 - horizon));
    }
    // The light grows warmer and cooler over the hours, and is white in snow.
    float warmth = mix(0.65, 1.0, oscillation(5.0 * front)) * (1.0 - 0.6 * snowfall(coverage));
    vec3 by_day = mix(PEARL, CREAM, warmth * (0.1 + horizon));
    vec3 at_dusk = mix(ROSE, GOLD, warmth * (0.3 + 0.7 * sunward * sunward) * (0.15 + horizon));
    vec3 by_night = mix(NIGHT_GLOW, TOWN_GLOW, light_pollution(lighting) * horizon * horizon);
    vec3 gain = LIGHT_GAIN * near_light(view_dir, 40.0, lighting) * (1.0 + 0.5 * night);
    // Fog and snow scatter light into the shade.
    const vec3 MIST = vec3(1.35, 1.5, 1.65);
    float mist = max(fogginess() * (1.0 - rainfall(coverage)), sqrt(snowfall(coverage))) * (1.0 - 0.7 * night);
    return Palette(mix(mix(SLATE, DUSK_SHADE, dusk), NIGHT_SHADE, night) + 0.4 * gain + mist * MIST,
                   mix(mix(by_day, at_dusk, dusk), by_night, night) + gain);
}
