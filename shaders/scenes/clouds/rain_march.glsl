// How much rain a ray meets, for the pass `weather`. Lengths are in kilometres.
#include "cumulus_density.glsl"
#include "loops.glsl"
#include "panels.glsl"
#include "rain_shafts.glsl"

const float SHAFT_TOP = 1.15; // of LOW_BASE

// The rain at one range over the ground. It hangs from the thick parts of the low cloud, and the
// streaks feather its edges.
vec3 rain_density(vec3 way, float range, Coverage coverage, float sun_altitude)
{
    const vec3 STREAKS = vec3(-STREAKS_STEP, 0.0, STREAKS_STEP);
    const float SHOWER_BIAS = -1.0; // as sharp as under_overcast() has it at the size of a key
    vec3 point = way * range;
    float in_cloud = smoothstep(0.55, SHAFT_TOP, point.y / LOW_BASE);
    point.x -= shaft_slant() * (LOW_BASE - point.y);
    float density = (1.0 - in_cloud) *
                    shower_at(point.xz / WORLD_SIZE - low_offset(low_drift), SHOWER_BIAS, coverage);
    if (density == 0.0)
        return vec3(0.0);
    Cumulus cumulus = cumulus_for(way, coverage, sun_altitude);
    float footprint = footprint_at(point, moisture_at(point, cumulus), cumulus);
    return density * smoothstep(0.1 - 0.25 * overcast(coverage), 0.95 - 0.55 * overcast(coverage),
                                footprint + 0.5 * STREAKS);
}

// A ray march of a few steps.
vec3 rain_along(vec3 view_dir, Coverage coverage, float sun_altitude)
{
    const float NEAREST = 4.3, STEP_GROWTH = 1.36, FARTHEST = 12.0;
    vec3 way = ground_ray(view_dir), rain = vec3(0.0);
    float range = NEAREST;
    for (int i = 0; i < UNTIL_BREAK; i++) {
        if (max(range - FARTHEST, way.y * range - SHAFT_TOP * LOW_BASE) > 0.0)
            break;
        rain += rain_density(way, range, coverage, sun_altitude);
        range *= STEP_GROWTH;
    }
    return rain;
}
