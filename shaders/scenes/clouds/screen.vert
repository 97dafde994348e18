// Reprojection: where the cloud that is now at each vertex lies in the two keys, for each layer.
#include "layers.glsl"
#include "lib/hash.glsl"
#include "lib/sky/scattering.glsl"
#include "night_sky.glsl"
#include "precipitation.glsl"
#include "screen_varyings.glsl"
attribute vec2 a_position;
uniform vec2 low_drift_before, low_drift_after, shear_before, shear_after;
uniform float speed_before, speed_after, twinkle;

// The offsets are how far the layer at this height has moved since each key's moment.
vec4 uv_in_keys(vec3 ray, float height, vec2 offset_before, vec2 offset_after, Camera camera)
{
    vec3 point = ray * depth_at_height(ray, height);
    vec2 before = camera_project(camera, point - WORLD_SIZE * vec3(offset_before, 0.0).xzy).xy /
                  key_overscan(speed_before);
    vec2 after = camera_project(camera, point - WORLD_SIZE * vec3(offset_after, 0.0).xzy).xy /
                 key_overscan(speed_after);
    // Below the horizon there is nothing to follow.
    vec4 unmoved =
        a_position.xyxy / vec2(key_overscan(speed_before), key_overscan(speed_after)).xxyy;
    float above_horizon = smoothstep(0.0, 0.01, ray.y);
    return 0.5 + 0.5 * mix(unmoved, vec4(before, after), above_horizon);
}

// An overlay of the night sky's own colour, which comes and goes. It changes nothing but the stars.
vec4 twinkling(vec3 view_dir, Lighting lighting)
{
    const float OPACITY = 0.05;
    const vec2 SLOWEST_RATES = vec2(7.0, 17.0), RATE_SPREADS = vec2(7.0, 13.0);
    vec4 random = hash4(a_position * 100.0 + 300.5);
    vec2 turns = floor(SLOWEST_RATES + RATE_SPREADS * random.xy) * twinkle + random.zw;
    float flicker = 2.0 + unit_circle(turns.x).x + unit_circle(turns.y).x;
    float twilight = smoothstep(-17.0, -14.0, lighting.sun_altitude);
    float above_horizon = smoothstep(0.0, 0.1, view_dir.y);
    float far_from_moon = smoothstep(0.3, 0.45, distance(view_dir, lighting.moon));
    float strength = (1.0 - twilight) * above_horizon * far_from_moon;
    return vec4(developed(night_sky(view_dir, lighting)), 1.0) * (OPACITY * flicker * strength);
}

void main()
{
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    Coverage coverage = coverage_for(sun_altitude);
    vec3 ray = camera_ray(camera, a_position);
    vec4 drifted = low_drift.xyxy - vec4(low_drift_before, low_drift_after);
    vec4 sheared = shear.xyxy - vec4(shear_before, shear_after);
    vec2 low_before = low_offset(drifted.xy), low_after = low_offset(drifted.zw);
    v_high = uv_in_keys(ray, HIGH_HEIGHT, high_offset(drifted.xy, sheared.xy),
                        high_offset(drifted.zw, sheared.zw), camera);
    v_middle = uv_in_keys(ray, MIDDLE_HEIGHT, middle_offset(drifted.xy, sheared.xy),
                          middle_offset(drifted.zw, sheared.zw), camera) -
               v_high;
    v_low = uv_in_keys(ray, LOW_BASE, low_before, low_after, camera) - v_high;
    v_low_top =
        uv_in_keys(ray, LOW_BASE + LOW_THICKNESS, low_before, low_after, camera) - v_high - v_low;

    Orientation orientation = orientation_for(camera, sun_altitude);
    Lighting lighting = lighting_for(orientation.sun, orientation.moon, sun_altitude);
    v_twinkle = twinkling(normalize(ray), lighting);

    Precipitation flakes = precipitation_at(a_position, coverage, sun_altitude);
    v_flakes = vec4(flakes.near_uv, flakes.middle_uv);
    v_far_flakes = flakes.far_uv;
    v_fall = vec2(flakes.threshold, flakes.brightness);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
