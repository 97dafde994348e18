// Haze and fog, and the rain and snow that dim the distance as they do.
#include "lib/sky/scattering.glsl"
#include "overcast.glsl"

// Level banks, near and far, which slide past each other. This is about 0.
float fog_banks(vec3 view_dir)
{
    const mat2 FAR_LATTICE = mat2(8.0, 1.0, -3.0, 14.0), NEAR_LATTICE = mat2(14.0, -2.0, 4.0, 23.0);
    const float FAR_BIAS = 1.5, NEAR_BIAS = 0.5; // of their mipmaps
    const float HORIZON_SINE = 0.42, WARP = 0.03, MEAN = 0.725;
    vec2 uv = view_dir.xz * (LOW_BASE / WORLD_SIZE) / (abs(view_dir.y) + HORIZON_SINE);
    vec2 offset = low_offset(low_drift);
    float far = texture2D(veil_map, FAR_LATTICE * (uv - offset) + convection, FAR_BIAS).r;
    vec2 warped = NEAR_LATTICE * (uv - 2.0 * offset) + WARP * far;
    float near = 0.45 * texture2D(veil_map, warped - 3.0 * convection, NEAR_BIAS).r;
    return far + near - MEAN;
}

// Straight up through it all.
float fog_optical_depth(Coverage coverage)
{
    const float HEAVY_SNOW = 0.55, HEAVY_RAIN = 0.45;
    float haze = haze_optical_depth(), snow = snowfall(coverage), rain = rainfall(coverage);
    return haze + HEAVY_SNOW * snow + HEAVY_RAIN * rain * rain * rain * overcast(coverage);
}

// Three Henyey-Greenstein lobes. The narrow ones count for more at night.
float aureole_phase(float cosine, float sun_altitude)
{
    const float WIDE_ASYMMETRY = 0.6, NARROW_ASYMMETRY = 0.88, PEAK_ASYMMETRY = 0.96;
    float darkness = darkness_at(sun_altitude);
    return (0.022 - 0.012 * darkness) * scattering_lobe(cosine, WIDE_ASYMMETRY) +
           (0.0022 + 0.005 * max(darkness, low_sun(sun_altitude))) *
               scattering_lobe(cosine, NARROW_ASYMMETRY) +
           0.0012 * darkness * scattering_lobe(cosine, PEAK_ASYMMETRY);
}

// What a ray meets in the fog.
struct Fog {
    float gain;     // of its light, by its banks and the shade that it lies in
    float thinness; // as overcast_colour() takes it
    float cloud_transmittance, sky_transmittance;
};

// `patches` and `shade` are in doublings of the light.
Fog fog_along(vec3 view_dir, float cosine, float banks, Lighting lighting, Coverage coverage)
{
    const float BANK_CONTRAST = 1.6;
    float upward = fog_optical_depth(coverage);
    float rise = max(view_dir.y, 0.0), darkness = darkness_at(lighting.sun_altitude);
    float patches = smoothstep(0.0, 1.2, upward) * ((2.2 + 0.6 * darkness) * banks + 0.6 * rise);
    // What falls is in the shade of its own cloud, and the land is darker than the sky.
    float cloud_shade =
        (1.25 * rainfall(coverage) + 0.6 * snowfall(coverage)) * min(5.5 * rise, 1.6);
    float land_shade = 1.3 * smoothstep(0.0, 0.12, -view_dir.y);
    float shade = cloud_shade + land_shade + 0.9 * lighting.moon_strength;
    float thinness = 0.6 + 0.7 * banks - 0.5 * max(rainfall(coverage), snowfall(coverage));

    // A light haze is thinned overhead, where it would only dull the clouds.
    float air_mass = 1.0 / (0.06 + rise + 5.0 * rise * rise / (1.0 + 14.0 * upward * upward));
    upward *= exp2(BANK_CONTRAST * fogginess() * banks);
    float optical_depth = upward * air_mass * (1.0 + 0.7 * fogginess());
    // The sun and the moon show through more fog than a cloud does, even when they are low.
    bool has_disc = !is_moonlit(lighting) || lighting.moon_strength > 0.0;
    float near_disc = float(has_disc) * smoothstep(0.9, 0.998, cosine);
    float optical_depth_to_disc =
        upward * min(air_mass, 3.0) * (0.14 + 0.7 * darkness + 0.05 * upward);
    return Fog(exp2(patches - shade), thinness, exp2(-optical_depth),
               exp2(-mix(optical_depth, optical_depth_to_disc, near_disc * fogginess())));
}

// The alpha of `seen` and of the result is a transmittance.
vec4 through_fog(vec4 seen, vec3 view_dir, float cosine, Lighting lighting, Coverage coverage)
{
    const float BRIGHTNESS = 1.2;
    float banks = fog_banks(view_dir);
    Fog fog = Fog(1.0, 0.0, 1.0, 1.0);
    if (fog_optical_depth(coverage) > 0.0)
        fog = fog_along(view_dir, cosine, banks, lighting, coverage);
    seen *= vec4(vec3(fog.cloud_transmittance), fog.sky_transmittance);
    float share = fog.gain * (1.0 - fog.cloud_transmittance);
    if (share > 0.0) {
        vec2 uv = jittered_uv(pixel_jitter(1.0));
        OvercastLight diffuse = decode_overcast(weather_code(WEATHER_OVERCAST, uv));
        seen.rgb += share * BRIGHTNESS * overcast_colour(diffuse, fog.thinness, uv);
    }
    float aureole = 0.0;
    if (max(coverage.low, coverage.middle) < 1.0)
        aureole = share * aureole_phase(cosine, lighting.sun_altitude);
    if (aureole > 0.0)
        seen.rgb +=
            aureole * decode_light(weather_code(WEATHER_AUREOLE, v_uv).rgb, usual_direct_light());
    return seen;
}
