// A row of showers in the middle distance, with the curtains of rain that hang from them, for the
// pass `weather`.
#include "cloud_maps.glsl"
#include "coverage.glsl"
#include "lighting.glsl"

const float SHOWER_RANGE = 6.5;                    // in kilometres
const float SHOWER_RISE = LOW_BASE / SHOWER_RANGE; // the sine of the altitude of their bases

// Where a ray meets the row, as a share of WORLD_SIZE.
float along_showers(vec3 view_dir)
{
    float across = view_dir.x * inversesqrt(dot(view_dir.xz, view_dir.xz) + 1e-4);
    return across * (SHOWER_RANGE / WORLD_SIZE) - low_drift.x;
}

// From 0 between showers to 1 in the heart of one. Two waves keep one or two of them in view.
float shower_at(float along)
{
    const vec2 WAVES = vec2(43.0, 67.0), WEIGHTS = vec2(0.82, 0.18);
    vec2 turns = WAVES * along + vec2(3.0, -4.0) * front;
    return dot(WEIGHTS, vec2(oscillation(turns.x), oscillation(turns.y)));
}

// From 0 to 1 in the base that a shower falls from.
float shower_base(vec3 view_dir)
{
    float height = view_dir.y / SHOWER_RISE;
    return shower_at(along_showers(view_dir)) * smoothstep(0.45, 1.0, height) *
           (1.0 - smoothstep(1.3, 3.2, height));
}

// From 0 to about 1. A curtain leans even in a light wind, and bends more as it falls.
float rain_curtain(vec3 view_dir)
{
    const float WIND_SHARE = 0.55, LEAST_SLANT = 0.42, BEND = 0.4;
    const vec2 STREAK_TILES = vec2(21.0, 0.04);
    const float STREAK_BIAS = -0.5, MEAN_BIAS = 4.0, FRAYING = 0.4, STREAK_CONTRAST = 3.0;
    float fallen = 1.0 - view_dir.y / SHOWER_RISE;
    float slant = WIND_SHARE * wind_slant() + LEAST_SLANT * rightward_wind();
    float blown = slant * (LOW_BASE / WORLD_SIZE) * fallen * mix(1.0, fallen, BEND);
    float along = along_showers(view_dir) - blown;
    vec2 uv = STREAK_TILES * vec2(along, fallen) + vec2(0.0, 3.0 * convection);
    float streaks = texture2D(veil_map, uv, STREAK_BIAS).r - texture2D(veil_map, uv, MEAN_BIAS).r;
    float inside = smoothstep(0.0, 1.1, shower_at(along) + FRAYING * streaks);
    return inside * inside * inside * exp2(STREAK_CONTRAST * streaks) *
           smoothstep(-0.35, 0.1, fallen);
}

// From 0 to 1. The sun must reach the rain, and the bow is strongest in a shower and at its foot.
float rainbow_strength(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const float BETWEEN_SHOWERS = 0.35, OVERHEAD = 0.4;
    float open = 1.0 - smoothstep(0.75, 0.95, max(coverage.low, coverage.middle));
    float sunshine = smoothstep(0.0, 4.0, lighting.sun_altitude) * open * (1.0 - fogginess());
    if (is_eclipse())
        sunshine = eclipsed(vec3(sunshine)).g;
    return sunshine * sqrt(rainfall(coverage)) *
           mix(BETWEEN_SHOWERS, 1.0, shower_at(along_showers(view_dir))) *
           mix(1.0, OVERHEAD, smoothstep(0.1, 0.6, view_dir.y));
}
