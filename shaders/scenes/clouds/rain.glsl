// Showers in the middle distance, and the curtains of rain that hang from them, for the pass
// `weather`. Lengths are in kilometres.
#include "cloud_maps.glsl"
#include "coverage.glsl"

const float SHOWER_RANGE = 6.5, SHOWER_RISE = LOW_BASE / SHOWER_RANGE;

// Where a ray meets the row of showers, as a share of WORLD_SIZE.
float along_showers(vec3 view_dir)
{
    return view_dir.x * inversesqrt(dot(view_dir.xz, view_dir.xz) + 1e-4) *
               (SHOWER_RANGE / WORLD_SIZE) - low_drift.x;
}

// From 0 between showers to 1 in the heart of one. Two waves keep one or two of them in view.
float shower_at(float along)
{
    const vec2 WAVES = vec2(43.0, 67.0);
    return 0.5 + 0.36 * unit_circle(WAVES.x * along + 3.0 * front).x +
           0.14 * unit_circle(WAVES.y * along - 4.0 * front).x;
}

// From 0 to 1 in the base that a shower falls from.
float shower_base(vec3 view_dir)
{
    float height = view_dir.y / SHOWER_RISE;
    return shower_at(along_showers(view_dir)) * smoothstep(0.45, 1.0, height) *
           (1.0 - smoothstep(1.3, 3.2, height));
}

// From 0 to about 1. The wind bends a curtain more as it falls, and it leans a little in any wind.
float rain_curtain(vec3 view_dir)
{
    const float FOLD_TILES = 17.0, FOLD_STRETCH = 0.035, LEAST_SLANT = 0.35;
    float fallen = 1.0 - view_dir.y / SHOWER_RISE;
    float slant = 0.7 * wind_slant() + LEAST_SLANT * clamp(4.0 * rightward_wind(), -1.0, 1.0);
    float along = along_showers(view_dir) - slant * (LOW_BASE / WORLD_SIZE) * fallen * (0.5 + 0.5 * fallen);
    float folds = texture2D(veil_map, vec2(FOLD_TILES * along, FOLD_STRETCH * fallen + 3.0 * convection), -1.0).r - 0.5;
    float inside = smoothstep(0.25, 1.1, shower_at(along) + 0.5 * folds);
    return inside * inside * exp2(2.2 * folds) * smoothstep(-0.3, 0.2, fallen);
}
