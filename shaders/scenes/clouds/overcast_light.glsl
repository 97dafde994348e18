// The light that has diffused through an overcast or a fog, for the pass `weather`.
#include "illumination.glsl"
#include "panels.glsl"

// The eye adapts to a dull sky, the more so at night.
float overcast_adaptation(Lighting lighting, Coverage coverage)
{
    const float BY_DAY = 1.25, NIGHT_GAIN = 0.8, HIGH_SUN_LOSS = 0.5;
    const float TOWN_GAIN = 1.3, SNOW_GAIN = 1.3, RAIN_GAIN = 1.8;
    return BY_DAY + NIGHT_GAIN * darkness_at(lighting.sun_altitude) -
           HIGH_SUN_LOSS * smoothstep(20.0, 60.0, lighting.sun_altitude) +
           (TOWN_GAIN + SNOW_GAIN * snowfall(coverage) + RAIN_GAIN * rainfall(coverage)) *
               light_pollution(lighting);
}

OvercastLight overcast_light(vec3 irradiance, float rise, float cosine, Lighting lighting,
                             Coverage coverage)
{
    const float TRANSMITTANCE = 0.3, NIGHT_LUMINANCE = 0.0025, TOTALITY_GAIN = 1.4;
    float altitude = lighting.sun_altitude;
    // Its glow toward the light fades while the sun gives way to the moon.
    cosine *= smoothstep(0.0, 3.0, abs(altitude - MOONLIT_BELOW));
    float luminance = TRANSMITTANCE * dot(diffused_light(irradiance, cosine, lighting), LUMINANCE) +
                      NIGHT_LUMINANCE * (1.0 - smoothstep(-7.0, -2.0, altitude));
    float adapted = luminance * overcast_adaptation(lighting, coverage);
    if (is_eclipse())
        adapted *= 1.0 + TOTALITY_GAIN * totality() * (1.0 + 3.0 * exp2(-6.4 * rise));
    return OvercastLight(luminance, adapted);
}

// Where a deck is reported to be unbroken, its gaps are only thin places, which glow.
vec3 deck_top_colour(vec3 irradiance, float rise, float cosine, Lighting lighting)
{
    return mix(0.45, 1.1, smoothstep(0.0, 0.2, rise)) *
           diffused_light(irradiance, cosine, lighting);
}

// What makes an aureole round the sun or the moon, if the sky above a fog is open.
vec3 aureole_light(vec3 direct, Lighting lighting, Coverage coverage)
{
    const float NIGHT_GAIN = 4.5, HAZE_LOSS = 0.25;
    float darkness = darkness_at(lighting.sun_altitude);
    return max(direct - darkness * NIGHT_GLOW, 0.0) *
           ((1.0 + NIGHT_GAIN * darkness) * (1.0 - sky_closure(coverage)) /
            (1.0 + HAZE_LOSS * haze_optical_depth()));
}

// `thick` is for where little light comes through, and `thin` for where much does.
struct OvercastTints {
    vec3 thick, thin;
};

OvercastTints overcast_tints(float rise, float sun_cosine, Lighting lighting)
{
    const vec3 THICK_COOL = vec3(0.87, 0.995, 1.24), THICK_WARM = vec3(0.925, 1.0, 1.14);
    const vec3 THIN_COOL = vec3(0.955, 1.0, 1.085), THIN_WARM = vec3(1.03, 1.04, 1.065);
    const vec3 THICK_AT_DUSK = vec3(0.86, 0.96, 1.35), THIN_AT_DUSK = vec3(1.85, 1.18, 0.82);
    const vec3 AT_NIGHT = vec3(0.8, 0.98, 1.45), STREET_LIGHT = vec3(1.75, 1.48, 1.32);
    float altitude = lighting.sun_altitude, darkness = darkness_at(lighting.sun_altitude);

    // The greys grow warmer and cooler over the hours, and some dusks have more colour than others.
    float warmth = oscillation(5.0 * front);
    float dusk = smoothstep(-9.0, -2.5, altitude) * (1.0 - smoothstep(2.0, 13.0, altitude)) *
                 mix(0.6, 1.0, warmth);
    float horizon = exp2(-3.2 * rise);
    float sunward = smoothstep(-0.6, 1.0, sun_cosine);
    if (is_eclipse()) {
        dusk = mix(dusk, horizon, totality());
        sunward = mix(sunward, 1.0, totality());
        darkness = max(darkness, totality() * (1.0 - horizon));
    }
    vec3 thick =
        mix(mix(mix(THICK_COOL, THICK_WARM, warmth), THICK_AT_DUSK, dusk), AT_NIGHT, darkness);
    vec3 thin = mix(AT_NIGHT, mix(THIN_COOL, THIN_WARM, warmth), smoothstep(-4.0, 3.0, altitude));
    float afterglow = dusk * mix(0.35, 1.0, sunward * sunward) * (0.3 + 0.7 * horizon);
    thin = mix(thin, THIN_AT_DUSK, afterglow);
    float town_glow = light_pollution(lighting) * darkness * (0.25 + 0.75 * horizon);
    thin = mix(thin, STREET_LIGHT, town_glow);
    return OvercastTints(thick, thin);
}
