// The veil that lies between the viewer and the clouds, for the pass `weather`: haze, fog, snow
// and rain.
#include "key_varyings.glsl"
#include "overcast_light.glsl"
#include "rain.glsl"

struct Veil {
    float light; // as a power of its tone, and already multiplied by its opacity
    float transmittance;
};

const float DOUBLINGS_PER_TONE = 3.0; // by which tones are mixed as light is

Veil with_nearer(Veil veil, float tone, float optical_depth)
{
    float transmittance = exp2(-optical_depth);
    return Veil(mix(exp2(DOUBLINGS_PER_TONE * tone), veil.light, transmittance),
                veil.transmittance * transmittance);
}

float veil_tone(Veil veil)
{
    return log2(veil.light / (1.0 - veil.transmittance)) / DOUBLINGS_PER_TONE;
}

// Level banks, which are about 0.
float fog_banks(vec3 view_dir)
{
    const mat2 LATTICE = mat2(11.0, 1.0, -3.0, 12.0);
    const float HORIZON_SINE = 0.2, BIAS = -0.5;
    vec2 uv = view_dir.xz * (LOW_BASE / WORLD_SIZE) / (view_dir.y + HORIZON_SINE);
    return texture2D(veil_map, LATTICE * (uv - low_offset(low_drift)) + convection, BIAS).r - 0.5;
}

// From 0 to 1 where the light catches the top of a roll of fog. `top` is the sine of its altitude.
float fog_roll(vec3 view_dir, float top, float drift_rate)
{
    const vec2 TILES = vec2(0.55, 1.5);
    const float LEAST_RELIEF = 0.1, EDGE_WIDTH = 0.03, FALLOFF = 14.0;
    vec2 uv = TILES * view_dir.xy + vec2(-drift_rate * low_drift.x, 3.0 * top + convection);
    float inside = top - view_dir.y + (LEAST_RELIEF + top) * (texture2D(veil_map, uv).r - 0.5);
    return smoothstep(-EDGE_WIDTH, EDGE_WIDTH, inside) * exp2(-FALLOFF * max(inside, 0.0));
}

// Straight up through it all. What falls shortens the view mostly near the ground, and so leaves
// more of the clouds in sight than a fog of the same visibility does.
float fog_optical_depth(Coverage coverage)
{
    const float HEAVY_SNOW = 0.25, RAIN_LOSS = 0.85, SNOW_LOSS = 0.7;
    float snow = snowfall(coverage);
    float loss = max(RAIN_LOSS * sqrt(rainfall(coverage)), SNOW_LOSS * sqrt(snow));
    return haze_optical_depth() * (1.0 - loss) + HEAVY_SNOW * sqrt(snow);
}

// A light haze is thinned overhead, where it would only dull the clouds.
float fog_air_mass(float rise, float upward)
{
    return 1.0 / (0.06 + rise + 5.0 * rise * rise / (1.0 + 4.0 * upward * upward));
}

// The sun and the moon show through more fog than a cloud does, even when they are low. The low
// cloud that is reported with a fog is mostly the fog itself, and hides them only a little.
float disc_transmittance(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const float DECK_LOSS = 0.3, MOST_AIR_MASS = 3.0;
    const float EXTINCTION = 0.11, NIGHT_EXTINCTION = 0.7, THICK_EXTINCTION = 0.03;
    float upward = fog_optical_depth(coverage);
    bool has_disc = !is_moonlit(lighting) || lighting.moon_strength > 0.0;
    float near_disc = float(has_disc) * smoothstep(0.99, 0.998, dot(view_dir, lighting.direction));
    float open = (1.0 - DECK_LOSS * v_deck) * (1.0 - middle_closure(coverage)) * (1.0 - nimbus());
    float extinction = EXTINCTION + NIGHT_EXTINCTION * darkness_at(lighting.sun_altitude) +
                       THICK_EXTINCTION * upward;
    return near_disc * open * fogginess() * fogginess() *
           exp2(-extinction * upward * min(fog_air_mass(view_dir.y, upward), MOST_AIR_MASS));
}

// A fog is brightest low down and toward the light, and has an aureole round that.
float fog_tone(vec3 view_dir, float banks, float structure, Lighting lighting, Coverage coverage)
{
    const float ON_HORIZON = 0.64, OVERHEAD_LOSS = 0.36, RAIN_LOSS = 0.25, SNOW_GAIN = 0.1;
    const float BANK_WEIGHT = 0.6, ROLL_WEIGHT = 0.13, SUNWARD_GAIN = 0.27;
    const float GLOW = 0.34, GLOW_FALLOFF = 12.0, AUREOLE = 0.14, AUREOLE_FALLOFF = 300.0;
    const float NIGHT_LOSS = 0.15, NIGHT_AUREOLE = 0.45;
    float darkness = darkness_at(lighting.sun_altitude);
    float rolls = fog_roll(view_dir, 0.07, 9.0) + fog_roll(view_dir, 0.18, 14.0) - 0.6;
    // Under a high sun, the light reaches down toward the horizon.
    vec3 under_sun = normalize(vec3(lighting.sun.x, 0.25 * lighting.sun.y, lighting.sun.z));
    float sunward = smoothstep(0.1, 0.6, lighting.sun.y) /
                    (1.0 + 2.0 * GLOW_FALLOFF * (1.0 - dot(view_dir, under_sun)));
    return SUNWARD_GAIN * sunward + ON_HORIZON - NIGHT_LOSS * darkness -
           OVERHEAD_LOSS * smoothstep(-0.1, 0.6, view_dir.y) + BANK_WEIGHT * banks +
           ROLL_WEIGHT * structure * fogginess() * rolls - RAIN_LOSS * rainfall(coverage) +
           SNOW_GAIN * snowfall(coverage) + GLOW * near_light(view_dir, GLOW_FALLOFF, lighting) +
           mix(AUREOLE, NIGHT_AUREOLE, darkness) * near_light(view_dir, AUREOLE_FALLOFF, lighting);
}

// The bright distance under the deck, which reaches higher in rain.
Veil distant_haze(float rise, float banks, float rain)
{
    const float DRY_TOP = 0.035, WET_TOP = 0.082; // sines, at which its optical depth has halved
    const float DRY_DEPTH = 2.5, WET_DEPTH = 5.0, LEAST_DEPTH = 0.0005;
    const float TONE = 0.92, BANK_WEIGHT = 0.5, SHADING = 1.6;
    float height = rise / mix(DRY_TOP, WET_TOP, sqrt(rain));
    float optical_depth = v_deck * v_deck * mix(DRY_DEPTH, WET_DEPTH, rain);
    float tone = TONE + BANK_WEIGHT * banks - SHADING * sqrt(rain) * min(rise, 0.3);
    return with_nearer(Veil(0.0, 1.0), tone, optical_depth * exp2(-height * height) + LEAST_DEPTH);
}

// The `structure` falls from 1 to 0 below the horizon, where the veil evens out.
Veil veil_along(vec3 view_dir, float structure, Lighting lighting, Coverage coverage)
{
    const float CURTAIN_DEPTH = 5.0, MEAN_CURTAIN = 0.1, BANK_CONTRAST = 2.5;
    const float CURTAIN_FOOT = 0.48, CURTAIN_TOP = 0.2, DOWNPOUR_LOSS = 0.18; // tones
    float rise = view_dir.y, rain = rainfall(coverage), upward = fog_optical_depth(coverage);
    float banks = structure * fog_banks(view_dir);
    Veil veil = distant_haze(rise, banks, rain);
    if (u_weather_rain > 0.0) {
        float curtain = mix(MEAN_CURTAIN, rain_curtain(view_dir), structure);
        float tone = mix(CURTAIN_FOOT, CURTAIN_TOP, min(rise / SHOWER_RISE, 1.0));
        veil = with_nearer(veil, tone - DOWNPOUR_LOSS * rain, CURTAIN_DEPTH * sqrt(rain) * curtain);
    }
    if (upward > 0.0) {
        float tone = fog_tone(view_dir, banks, structure, lighting, coverage);
        float banking = exp2(BANK_CONTRAST * fogginess() * banks);
        veil = with_nearer(veil, tone, upward * banking * fog_air_mass(rise, upward));
    }
    return veil;
}

// From 0 to 1. The edge of a curtain is too steep for a jittered read.
float veil_smoothness(Coverage coverage)
{
    const float CURTAIN_LOSS = 0.8;
    return 1.0 - CURTAIN_LOSS * rainfall(coverage) * (1.0 - fogginess() * fogginess());
}
