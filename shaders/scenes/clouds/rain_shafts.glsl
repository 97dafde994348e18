// Where it rains, and the shafts that hang there. Lengths are in kilometres.
#include "cumulus_density.glsl"
#include "loops.glsl"

const float SHAFT_TOP = 1.15; // of LOW_BASE

float shaft_slant()
{
    const float SHARE = 0.7;
    return SHARE * wind_slant();
}

// From 0 to 1 as the low cloud at `uv` grows heavy enough to rain.
float shower_at(vec2 uv, Coverage coverage)
{
    const mat2 LATTICE = mat2(7.0, 2.0, -1.0, 5.0);
    const float MIPMAP_BIAS = 2.0, RAIN_SPREAD = 0.1;
    float cell = texture2D(veil_map, LATTICE * uv, MIPMAP_BIAS).r;
    return smoothstep(0.38, 0.62, cell + RAIN_SPREAD * rainfall(coverage));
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

// The rain at one range over the ground. It hangs from the thick parts of the low cloud, and the
// streaks feather its edges. `way` goes one kilometre over the ground.
float rain_density(vec3 way, float range, float streaks, Cumulus cumulus)
{
    Coverage coverage = cumulus.coverage;
    vec3 point = way * range;
    float height = point.y / LOW_BASE;
    point.x -= shaft_slant() * (LOW_BASE - point.y);
    float under_thick_cloud =
        smoothstep(0.1 - 0.25 * overcast(coverage), 0.95 - 0.55 * overcast(coverage),
                   footprint_at(point, moisture_at(point, cumulus), cumulus) + 0.5 * streaks);
    float shower = shower_at(point.xz / WORLD_SIZE - low_offset(low_drift), coverage);
    float in_cloud = smoothstep(0.55, SHAFT_TOP, height);
    return under_thick_cloud * shower * (1.0 - in_cloud);
}

// A ray march of a few steps.
float shaft_opacity(vec3 view_dir, Coverage coverage, float sun_altitude)
{
    const float NEAREST = 4.3, STEP_GROWTH = 1.36, FARTHEST = 12.0;
    Cumulus cumulus = cumulus_for(view_dir, coverage, sun_altitude);
    vec3 way = view_dir * inversesqrt(dot(view_dir.xz, view_dir.xz) + 1e-4);
    float streaks = rain_streaks(way), optical_depth = 0.0, range = NEAREST;
    for (int i = 0; i < UNTIL_BREAK; i++) {
        if (max(range - FARTHEST, way.y * range - SHAFT_TOP * LOW_BASE) > 0.0)
            break;
        optical_depth += rain_density(way, range, streaks, cumulus);
        range *= STEP_GROWTH;
    }

    const float RAIN_EXTINCTION = 2.6, SNOW_EXTINCTION = 0.3, CONTRAST = 1.5;
    float rain = rainfall(coverage), snow = snowfall(coverage);
    float streaking = exp2(CONTRAST * (streaks - haze_optical_depth()));
    float above_ground = smoothstep(-0.035, 0.0, way.y);
    optical_depth *= (RAIN_EXTINCTION * rain + SNOW_EXTINCTION * snow) * streaking * above_ground;
    return 1.0 - exp2(-optical_depth);
}
