// Haze and fog, and the rain and snow that dim the distance as they do.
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

// `patches` and `shade` are in doublings of the light.
vec3 fog_in_scattering(vec3 view_dir, float banks, OvercastLight diffuse, Lighting lighting,
                       Coverage coverage)
{
    const float BRIGHTNESS = 1.2;
    float rise = max(view_dir.y, 0.0);
    float patches = smoothstep(0.0, 1.2, fog_optical_depth(coverage)) *
                    ((2.2 + 0.6 * lighting.darkness) * banks + 0.6 * rise);
    // What falls is in the shade of its own cloud, and the land is darker than the sky.
    float cloud_shade =
        (1.25 * rainfall(coverage) + 0.6 * snowfall(coverage)) * min(5.5 * rise, 1.6);
    float land_shade = 1.3 * smoothstep(0.0, 0.12, -view_dir.y);
    float shade = cloud_shade + land_shade + 0.9 * lighting.moon_strength;
    float thinness = 0.6 + 0.7 * banks - 0.5 * max(rainfall(coverage), snowfall(coverage));
    vec3 light = mix(diffuse.thick, diffuse.thin, thinness);
    return (BRIGHTNESS * light + diffuse.aureole) * exp2(patches - shade);
}

// The alpha of `seen` and of the result is a transmittance.
vec4 through_fog(vec4 seen, vec3 view_dir, OvercastLight diffuse, Lighting lighting,
                 Coverage coverage)
{
    const float BANK_CONTRAST = 1.6;
    float banks = fog_banks(view_dir), upward = fog_optical_depth(coverage);
    // A light haze is thinned overhead, where it would only dull the clouds.
    float rise = max(view_dir.y, 0.0);
    float air_mass = 1.0 / (0.06 + rise + 5.0 * rise * rise / (1.0 + 14.0 * upward * upward));
    upward *= exp2(BANK_CONTRAST * fogginess() * banks);
    // The sun and the moon show through more fog than a cloud does, even when they are low.
    float near_light = smoothstep(
        0.9, 0.998,
        mix(dot(view_dir, lighting.sun), dot(view_dir, lighting.moon), lighting.darkness));
    float optical_depth_to_light =
        upward * min(air_mass, 3.0) * (0.14 + 0.7 * lighting.darkness + 0.05 * upward);
    float optical_depth = upward * air_mass * (1.0 + 0.7 * fogginess());
    vec3 light = mix(fog_in_scattering(view_dir, banks, diffuse, lighting, coverage), seen.rgb,
                     exp2(-optical_depth));
    float optical_depth_to_sky =
        mix(optical_depth, optical_depth_to_light, near_light * fogginess());
    return vec4(light, seen.a * exp2(-optical_depth_to_sky));
}
