// Where it rains, and the streaks in the shafts that hang there.
#include "cloud_maps.glsl"
#include "coverage.glsl"

float shaft_slant()
{
    const float SHARE = 0.7;
    return SHARE * wind_slant();
}

// From 0 to 1 as the low cloud at `uv` grows heavy enough to rain.
float shower_at(vec2 uv, float mipmap_bias, Coverage coverage)
{
    const mat2 LATTICE = mat2(7.0, 2.0, -1.0, 5.0);
    const float RAIN_SPREAD = 0.1;
    float cell = texture2D(veil_map, LATTICE * uv, mipmap_bias).r;
    return smoothstep(0.38, 0.62, cell + RAIN_SPREAD * rainfall(coverage));
}

// A ray that goes one kilometre over the ground.
vec3 ground_ray(vec3 view_dir)
{
    return view_dir * inversesqrt(dot(view_dir.xz, view_dir.xz) + 1e-4);
}

// Broad and fine streaks, from maps that are stretched along the fall. This is about 0.
float rain_streaks(vec3 way)
{
    const float DRIFT_RATE = 25.0, BROAD_STRETCH = 0.1, FINE_STRETCH = 0.05;
    float across = way.x + shaft_slant() * way.y - low_drift.x * DRIFT_RATE;
    vec2 broad_uv = vec2(across, BROAD_STRETCH * way.y + 5.0 * convection);
    vec2 fine_uv = vec2(across, FINE_STRETCH * way.y - 4.0 * convection);
    return texture2D(veil_map, broad_uv).r - 0.7 + 0.4 * texture2D(wisp_map, fine_uv).r;
}
