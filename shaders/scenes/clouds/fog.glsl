// What lies between the viewer and the clouds, for the pass `weather`: haze, fog, snow, rain and
// sunbeams.
#include "overcast_light.glsl"
#include "rain.glsl"

struct Veil {
    vec3 light; // over overcast_brightness(), and already multiplied by its opacity
    float transmittance;
};

Veil with_nearer(Veil veil, vec3 doublings, float optical_depth)
{
    float transmittance = exp2(-optical_depth);
    return Veil(mix(exp2(doublings), veil.light, transmittance), veil.transmittance * transmittance);
}

// Level banks, which are about 0.
float fog_banks(vec3 view_dir)
{
    const mat2 LATTICE = mat2(11.0, 1.0, -3.0, 12.0);
    const float HORIZON_SINE = 0.2;
    vec2 uv = view_dir.xz * (LOW_BASE / WORLD_SIZE) / (view_dir.y + HORIZON_SINE);
    return texture2D(veil_map, LATTICE * (uv - low_offset(low_drift)) + convection, -0.5).r - 0.5;
}

// A roll of fog that lies on the ground, with its top at about `height`, which is a sine. The light
// catches its top. This is added to the tone.
float fog_roll(vec3 view_dir, float height, float drift_rate)
{
    const vec2 TILES = vec2(0.55, 1.5);
    vec2 uv = TILES * view_dir.xy + vec2(-drift_rate * low_drift.x, 3.0 * height + convection);
    float inside = height - view_dir.y + (0.1 + height) * map_noise(veil_map, uv);
    return smoothstep(-0.015, 0.025, inside) * exp2(-14.0 * max(inside, 0.0)) - 0.3;
}

// Straight up through it all.
float fog_optical_depth(Coverage coverage)
{
    const float HEAVY_SNOW = 0.2, RAIN_SHARE = 0.75;
    // Rain is what shortens the view while it falls, and its curtains stand for most of that.
    return haze_optical_depth() * (1.0 - RAIN_SHARE * sqrt(rainfall(coverage)) - 0.6 * sqrt(snowfall(coverage)) * (1.0 - sqrt(rainfall(coverage)))) +
           HEAVY_SNOW * snowfall(coverage);
}

// A light haze is thinned overhead, where it would only dull the clouds.
float fog_air_mass(float rise, float upward)
{
    return 1.0 / (0.06 + rise + 5.0 * rise * rise / (1.0 + 4.0 * upward * upward));
}

// The sun and the moon show through more fog than a cloud does, even when they are low.
float disc_transmittance(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    float upward = fog_optical_depth(coverage);
    bool has_disc = !is_moonlit(lighting) || lighting.moon_strength > 0.0;
    float near_disc = float(has_disc) * smoothstep(0.9, 0.998, dot(view_dir, lighting.direction));
    // In a fog, the low cloud that is reported is mostly the fog itself.
    float open = (1.0 - 0.4 * deck_cover(coverage)) * (1.0 - middle_closure(coverage)) * (1.0 - nimbus());
    return near_disc * open * fogginess() *
           exp2(-upward * min(fog_air_mass(view_dir.y, upward), 3.0) *
                (0.14 + 0.7 * darkness_at(lighting.sun_altitude) + 0.05 * upward));
}

// Below the horizon, it all evens out.
Veil veil_along(vec3 view_dir, float structure, Palette palette, Lighting lighting, Coverage coverage)
{
    float rise = view_dir.y, deck = deck_cover(coverage), rain = rainfall(coverage);
    float banks = structure * fog_banks(view_dir), curtain = mix(0.04, rain_curtain(view_dir), structure);
    Veil veil = Veil(vec3(0.0), 1.0);
    float distance = rise * mix(24.0, 9.0, sqrt(rain));
    veil = with_nearer(veil, toned(palette, 0.9 + 0.5 * banks - 1.0 * rain * min(rise, 0.3)),
                       deck * deck * (2.5 + 2.5 * rain) * exp2(-1.8 * distance * distance));
    veil = with_nearer(veil, toned(palette, 0.36 - 0.2 * rain - 1.3 * (min(rise, 0.2) - 0.1)),
                       sqrt(rain) * 4.2 * curtain);
    float upward = fog_optical_depth(coverage);
    float rolls = structure * fogginess() * (fog_roll(view_dir, 0.07, 9.0) + fog_roll(view_dir, 0.18, 14.0));
    float tone = 0.66 + 0.4 * banks + 0.11 * rolls - 0.55 * min(rise, 0.6) - 0.2 * rain + 0.1 * snowfall(coverage) + 0.24 * near_light(view_dir, 12.0, lighting) +
        0.1 * near_light(view_dir, 400.0, lighting);
    return with_nearer(veil, toned(palette, tone),
                       upward * exp2(2.5 * fogginess() * banks) * fog_air_mass(rise, upward));
}

// From 0 to 1. It needs the sun to reach the rain.
float rainbow_strength(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    float sunshine = smoothstep(0.0, 4.0, lighting.sun_altitude) * (1.0 - smoothstep(0.75, 0.95, max(coverage.low, coverage.middle))) * (1.0 - fogginess());
    return sunshine * sqrt(rainfall(coverage)) * (0.3 + 0.7 * shower_at(along_showers(view_dir))) * (1.0 - 0.7 * smoothstep(0.1, 0.6, view_dir.y));
}
