// The light that has diffused through an overcast or a fog, and the tones that it gives the clouds.
#include "illumination.glsl"
#include "rain_shafts.glsl"

struct OvercastLight {
    float luminance;  // of an ordinary overcast in this direction, before the eye has adapted
    vec3 thick, thin; // as it is seen, where little comes through and where much does
    vec3 aureole;     // round the sun or the moon, if the sky above a fog is open
};

// The eye adapts to a dull sky, the more so at night.
float overcast_adaptation(Lighting lighting, Coverage coverage)
{
    const float BY_DAY = 1.25, NIGHT_GAIN = 0.8, HIGH_SUN_LOSS = 0.5;
    const float TOWN_GAIN = 1.3, SNOW_GAIN = 1.3, RAIN_GAIN = 1.8;
    return BY_DAY + NIGHT_GAIN * lighting.darkness -
           HIGH_SUN_LOSS * smoothstep(20.0, 60.0, lighting.sun_altitude) +
           (TOWN_GAIN + SNOW_GAIN * snowfall(coverage) + RAIN_GAIN * rainfall(coverage)) *
               light_pollution(lighting);
}

// Three Henyey-Greenstein lobes. The narrow ones count for more at night.
vec3 fog_aureole(vec3 view_dir, vec3 direct, Lighting lighting, Coverage coverage)
{
    const float WIDE_ASYMMETRY = 0.6, NARROW_ASYMMETRY = 0.88, PEAK_ASYMMETRY = 0.96;
    float darkness = lighting.darkness;
    float cosine = min(dot(view_dir, light_direction(lighting)), 1.0);
    float phase = (0.022 - 0.012 * darkness) * scattering_lobe(cosine, WIDE_ASYMMETRY) +
                  (0.0022 + 0.005 * max(darkness, low_sun(lighting.sun_altitude))) *
                      scattering_lobe(cosine, NARROW_ASYMMETRY) +
                  0.0012 * darkness * scattering_lobe(cosine, PEAK_ASYMMETRY);
    float open = 1.0 - max(low_closure(coverage), middle_closure(coverage));
    const float NIGHT_GAIN = 4.5, HAZE_LOSS = 0.25;
    return (direct - darkness * NIGHT_GLOW) * ((1.0 + NIGHT_GAIN * darkness) * open * phase /
                                               (1.0 + HAZE_LOSS * haze_optical_depth()));
}

OvercastLight overcast_light(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const float TRANSMITTANCE = 0.3, NIGHT_LUMINANCE = 0.0025, TOTALITY_GAIN = 1.4;
    const vec3 THICK_COOL = vec3(0.87, 0.995, 1.24), THICK_WARM = vec3(0.925, 1.0, 1.14);
    const vec3 THIN_COOL = vec3(0.955, 1.0, 1.085), THIN_WARM = vec3(1.03, 1.04, 1.065);
    const vec3 THICK_AT_DUSK = vec3(0.86, 0.96, 1.35), THIN_AT_DUSK = vec3(1.85, 1.18, 0.82);
    const vec3 AT_NIGHT = vec3(0.8, 0.98, 1.45), STREET_LIGHT = vec3(1.75, 1.48, 1.32);
    float altitude = lighting.sun_altitude, darkness = lighting.darkness;

    // Its glow toward the light fades while the sun gives way to the moon.
    vec3 faded_dir = view_dir * smoothstep(0.0, 3.0, abs(altitude - MOONLIT_BELOW));
    vec3 direct = direct_light_overhead(lighting);
    vec3 irradiance = irradiance_of(direct, ambient_light(lighting), lighting);
    float luminance =
        TRANSMITTANCE * dot(diffused_light(irradiance, faded_dir, lighting), LUMINANCE) +
        NIGHT_LUMINANCE * (1.0 - smoothstep(-7.0, -2.0, altitude));

    // The greys grow warmer and cooler over the hours, and some dusks have more colour than others.
    float warmth = oscillation(5.0 * front);
    float dusk = smoothstep(-9.0, -2.5, altitude) * (1.0 - smoothstep(2.0, 13.0, altitude)) *
                 mix(0.6, 1.0, warmth);
    float horizon = exp2(-3.2 * max(view_dir.y, 0.0));
    float sunward = smoothstep(-0.6, 1.0, dot(view_dir, lighting.sun));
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
    float adapted = luminance * overcast_adaptation(lighting, coverage);
    if (is_eclipse())
        adapted *= 1.0 + TOTALITY_GAIN * totality() * (1.0 + 3.0 * horizon * horizon);
    return OvercastLight(luminance, adapted * thick, adapted * thin,
                         fog_aureole(view_dir, direct, lighting, coverage));
}

// In doublings of its light. An overcast is thick here and thin there over many kilometres, and
// lies in long rolls.
float overcast_thinning(vec3 view_dir)
{
    const float HEIGHT = 2.2; // in kilometres
    const float HORIZON_SINE = 0.1;
    const mat2 PATCH_LATTICE = mat2(4.0, 1.0, -2.0, 5.0), ROLL_LATTICE = mat2(3.0, 6.0, -2.0, 19.0);
    vec2 uv = view_dir.xz * (HEIGHT / WORLD_SIZE) / (abs(view_dir.y) + HORIZON_SINE) -
              low_offset(low_drift);
    float patches = map_noise(veil_map, PATCH_LATTICE * uv + convection);
    float rolls = texture2D(veil_map, ROLL_LATTICE * uv - convection, BLURRED_BIAS).r - 0.5;
    const float PATCH_WEIGHT = 1.9, ROLL_WEIGHT = 2.0;
    return PATCH_WEIGHT * patches + ROLL_WEIGHT * rolls * smoothstep(0.0, 0.2, view_dir.y);
}

// Tone mapping, by which the eye makes the most of what contrast there is. `tone` is in doublings
// of an ordinary overcast's luminance. The alpha of `seen` is its transmittance.
vec3 under_overcast(vec4 seen, vec3 view_dir, OvercastLight diffuse, Coverage coverage,
                    float sun_altitude)
{
    const float HIGH_SUN_EXCESS = 0.55; // by which it makes a closed middle layer too bright
    const float MIDTONE_CONTRAST = 0.75, DESATURATION = 0.65;
    float luminance = dot(seen.rgb, LUMINANCE) + 1e-6;
    float tone = log2(luminance / diffuse.luminance) + overcast_thinning(view_dir) -
                 HIGH_SUN_EXCESS * middle_closure(coverage) * smoothstep(5.0, 45.0, sun_altitude);
    tone += MIDTONE_CONTRAST * tone / (1.0 + tone * tone);
    float highlight_compression = 1.0 + (0.14 + 0.4 * nimbus()) * max(tone, 0.0);
    tone /= highlight_compression;

    // In rain the bases are dark, and the distance shines under them.
    float shower = shower_at(base_uv(view_dir), coverage) * smoothstep(0.04, 0.12, view_dir.y);
    float near = smoothstep(0.0, 0.3, view_dir.y), rain = rainfall(coverage);
    float darkening = 0.5 * shower + near * (0.75 * rain + 0.6 / (1.0 + exp2(2.0 * tone))) - 0.1;
    tone -= rain * darkening;
    vec3 light = mix(diffuse.thick, diffuse.thin, smoothstep(-1.5, 1.4, tone)) * exp2(tone);
    return mix(seen.rgb, light * mix(seen.rgb / luminance, vec3(1.0), DESATURATION),
               overcast(coverage) * (1.0 - seen.a));
}

// Rain is no lighter than the cloud that it hangs from, and an open sky makes it bluer. Returns its
// light, with its opacity in alpha.
vec4 shaft_layer(vec3 view_dir, vec3 behind, OvercastLight diffuse, Coverage coverage,
                 float sun_altitude)
{
    const vec3 BLUE_SHADE = vec3(0.9, 1.1, 1.32);
    const float MOST_OVER_BEHIND = 1.1, BRIGHTNESS = 0.6, RAIN_LOSS = 0.42;
    vec3 light = diffuse.thick *
                 mix(BLUE_SHADE, vec3(1.0), max(overcast(coverage), low_sun(sun_altitude))) *
                 (BRIGHTNESS - RAIN_LOSS * rainfall(coverage));
    return vec4(min(light, MOST_OVER_BEHIND * behind),
                shaft_opacity(view_dir, coverage, sun_altitude));
}
