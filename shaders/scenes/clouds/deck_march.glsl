// The folds of the deck, for the pass `weather`.
#include "deck.glsl"
#include "overcast_light.glsl"
#include "rain.glsl"

// The deck's broad thickness. It is heaviest overhead and over a shower, and thins toward the
// horizon and round the light. A deck of middle cloud is thinner, and a broken one more so.
float deck_mass(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const mat2 PATCH_LATTICE = mat2(7.0, 1.0, -2.0, 8.0);
    const float LEAST = 0.14, LOW_GAIN = 0.14, PATCH_WEIGHT = 0.9, PATCH_BIAS = 1.0;
    const float OVERHEAD_GAIN = 0.25, RAIN_GAIN = 0.2, SHOWER_GAIN = 0.5, BETWEEN_SHOWERS = 0.25;
    const float LIGHT_LOSS = 0.15, LIGHT_FALLOFF = 30.0, BROKEN_LOSS = 0.3, SCATTERED_LOSS = 0.9;
    const float CLOSED = 0.88;
    vec2 uv = PATCH_LATTICE * (deck_ray(view_dir) - low_offset(low_drift)) + convection;
    float patches = texture2D(veil_map, uv, PATCH_BIAS).r - 0.5;
    float rain = rainfall(coverage), open = max(1.0 - v_deck / CLOSED, 0.0);
    return LEAST + LOW_GAIN * coverage.low + PATCH_WEIGHT * patches +
           (OVERHEAD_GAIN + RAIN_GAIN * rain) * smoothstep(0.02, 0.25, view_dir.y) +
           SHOWER_GAIN * sqrt(rain) * (shower_base(view_dir) - BETWEEN_SHOWERS) -
           LIGHT_LOSS * near_light(view_dir, LIGHT_FALLOFF, lighting) -
           open * (BROKEN_LOSS + SCATTERED_LOSS * open * open * open * open);
}

// The folds are calm in some hours and deep in others. They are deepest in rain and in a broken
// deck, and shallowest in middle cloud.
float fold_contrast(Coverage coverage)
{
    const float CALM = 1.15, DEEP = 1.5;
    float depth = 0.3 * coverage.low + 0.5 * oscillation(7.0 * front) + rainfall(coverage) +
                  2.0 * (1.0 - v_deck) - snowfall(coverage);
    return mix(CALM, DEEP, clamp(depth, 0.0, 1.0));
}

// A ray march up through the deck. A thick fold hangs low, and hides the thinner cloud beyond it.
// The map is blurred to the length of a step, so that no slices show.
Folds folds_along(vec3 view_dir, float mass, float contrast)
{
    const mat2 LATTICE = mat2(19.0, 6.0, -5.0, 20.0);
    const vec3 FRAYINGS = vec3(-FRAYING_STEP, 0.0, FRAYING_STEP);
    const float GAP_EDGE_WIDTH = 0.18, LOWEST_THICKNESS = 0.95;
    const float STEP = 0.06, NEAREST = 0.85, RELIEF = 0.36, BIAS = 0.6;
    const float EDGE_WIDTH = 0.26, FRAYED_DROP = 0.6, FRAYED_THICKNESS = 0.15;
    vec2 ray = LATTICE * deck_ray(view_dir), offset = LATTICE * low_offset(low_drift);
    vec3 transmittance = vec3(1.0), seen = vec3(0.0);
    float thickness = 0.0, deepest = -1.0;
    for (float height = 0.0; height < 1.0; height += STEP) {
        vec2 uv = ray * (NEAREST + RELIEF * height) - offset;
        thickness = mass + contrast * (texture2D(veil_map, uv, BIAS).r - 0.5);
        float inside = thickness + height - LOWEST_THICKNESS;
        vec3 lost = transmittance * smoothstep(0.0, EDGE_WIDTH, inside + FRAYED_DROP * FRAYINGS);
        seen += lost * thickness;
        transmittance -= lost;
        deepest = max(deepest, inside);
    }
    return Folds(seen + transmittance * thickness + FRAYED_THICKNESS * FRAYINGS,
                 deepest / GAP_EDGE_WIDTH);
}

// As the deck closes, its gaps become thin places that glow. It evens out at the horizon.
Folds deck_folds(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const float HORIZON_THICKNESS = 0.2, CLOSED_SOLIDITY = 2.5, LEAST_SOLIDITY = -1.5;
    float cover = v_deck, nearness = smoothstep(0.0, 0.03, view_dir.y);
    Folds folds =
        folds_along(view_dir, deck_mass(view_dir, lighting, coverage), fold_contrast(coverage));
    float solidity =
        mix(2.0 * cover - 1.0, clamp(folds.solidity, LEAST_SOLIDITY, CLOSED_SOLIDITY), nearness);
    solidity = mix(LEAST_SOLIDITY, solidity, smoothstep(0.0, 0.15, cover));
    return Folds(mix(vec3(HORIZON_THICKNESS), folds.thickness, nearness),
                 mix(solidity, CLOSED_SOLIDITY, smoothstep(0.68, 0.84, cover)));
}
