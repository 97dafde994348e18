// Reprojection: where the cloud that is now at each vertex lies in the two keys, for each layer.
#ifdef OPENING
#include "blank.vert"
#else
#include "camera.glsl"
#include "layers.glsl"
#include "lib/hash.glsl"
#include "night_sky.glsl"
#include "screen_varyings.glsl"
#include "snow.glsl"
attribute vec2 a_position;
uniform vec2 low_drift_before, low_drift_after, shear_before, shear_after;
uniform float speed_before, speed_after, twinkle;

// The uv of each layer's cloud in one key.
struct Places {
    vec2 high, middle, low, low_top;
};

// WORLD_SIZE over the depth of each of those. Below the horizon there is nothing to follow.
vec4 layer_nearness(vec3 ray)
{
    const vec4 HEIGHTS = vec4(HIGH_HEIGHT, MIDDLE_HEIGHT, LOW_BASE, LOW_BASE + LOW_THICKNESS);
    float rise = max(ray.y, 1e-4), above_horizon = smoothstep(0.0, 0.01, ray.y);
    vec4 squared = rise * rise + dot(ray.xz, ray.xz) * (2.0 * HEIGHTS / EARTH_RADIUS);
    return (rise + squared * inversesqrt(squared)) * (0.5 * WORLD_SIZE / HEIGHTS) * above_horizon;
}

// `offset` is how far the layer has moved since the key's moment, as a share of its depth. `scale`
// turns a point of the image plane into an offset from the middle of the key.
vec2 uv_in_key(vec2 offset, vec2 scale, Camera camera)
{
    const float NEAR_PLANE = 1e-4;
    vec2 point = a_position * camera.half_size + offset * vec2(-1.0, camera.pitch.y);
    return 0.5 + scale * point / max(1.0 - offset.y * camera.pitch.x, NEAR_PLANE);
}

// The phases have grown by `drifted` and `sheared` since the key's moment.
Places places_in_key(vec4 nearness, vec2 drifted, vec2 sheared, float key_speed, Camera camera)
{
    vec2 scale = 0.5 / camera.half_size * (1.0 / key_overscan(key_speed));
    return Places(uv_in_key(nearness.x * high_offset(drifted, sheared), scale, camera),
                  uv_in_key(nearness.y * middle_offset(drifted, sheared), scale, camera),
                  uv_in_key(nearness.z * low_offset(drifted), scale, camera),
                  uv_in_key(nearness.w * low_offset(drifted), scale, camera));
}

const float TWINKLE_BELOW = -14.0, FULL_TWINKLE_BELOW = -17.0; // the sun's altitudes, in degrees

// What developed() gives for the dim and bluish light of the night sky, in a quarter of its
// instructions.
vec3 developed_dim(vec3 light)
{
    const vec3 GAIN = vec3(1.04, 1.035, 1.02);
    const float VIVIDNESS = 1.2, GAMMA = 2.2;
    light.rg += vec2(-0.12, 0.04) * (light.b - light.gr);
    vec3 doublings = log2(light);
    return GAIN * exp2(VIVIDNESS / GAMMA * doublings - (VIVIDNESS - 1.0) / GAMMA * doublings.g);
}

// An overlay of the night sky's own colour, which comes and goes. It changes nothing but the stars.
vec4 twinkling(vec3 view_dir, Camera camera, float sun_altitude)
{
    const float OPACITY = 0.05;
    const vec2 SLOWEST_RATES = vec2(7.0, 17.0), RATE_SPREADS = vec2(7.0, 13.0);
    vec3 moon = orientation_for(camera).moon;
    Lighting lighting = Lighting(vec3(0.0), moon, DARK_BELOW, moon_strength_at(moon.y));
    vec4 random = hash4(a_position * 100.0 + 300.5);
    vec2 turns = floor(SLOWEST_RATES + RATE_SPREADS * random.xy) * twinkle + random.zw;
    float flicker = 2.0 + unit_circle(turns.x).x + unit_circle(turns.y).x;
    float twilight = smoothstep(FULL_TWINKLE_BELOW, TWINKLE_BELOW, sun_altitude);
    float above_horizon = smoothstep(0.0, 0.1, view_dir.y);
    float far_from_moon = smoothstep(0.3, 0.45, distance(view_dir, moon));
    float strength = (1.0 - twilight) * above_horizon * far_from_moon;
    return vec4(developed_dim(night_sky(view_dir, view_dir.x, lighting)), 1.0) *
           (OPACITY * flicker * strength);
}

void main()
{
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    vec3 ray = camera_ray(camera, a_position);

    // The stars are still while snow falls. A Pi runs this shader again for each tile.
    Snow snow = Snow(vec4(0.0), 1.0);
    if (u_weather_snow > 0.0)
        snow = snow_at(a_position);
    v_specks = snow.places;
    v_flurry = snow.threshold;
    if (u_weather_snow == 0.0 && sun_altitude < TWINKLE_BELOW)
        v_specks = twinkling(normalize(ray), camera, sun_altitude);

    v_land = vec4(0.5 + 0.5 * a_position, -ray.y * inversesqrt(dot(ray.xz, ray.xz)),
                  land_top(camera) - a_position.y);
#ifdef HAS_WATER
    v_land.w = ray.x;
#endif

    vec4 nearness = layer_nearness(ray);
    Places before = places_in_key(nearness, low_drift - low_drift_before, shear - shear_before,
                                  speed_before, camera);
    Places after = places_in_key(nearness, low_drift - low_drift_after, shear - shear_after,
                                 speed_after, camera);
    v_high = vec4(before.high, after.high);
    v_middle = vec4(before.middle, after.middle) - v_high;
    v_low = vec4(before.low, after.low) - v_high;
    v_low_top = vec4(before.low_top - before.low, after.low_top - after.low);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
#endif
