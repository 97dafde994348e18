// The camera, the light and the coverage, for the key passes.
#ifdef OPENING
#include "blank.vert"
#else
#include "camera.glsl"
#include "key_varyings.glsl"
#include "wind.glsl"
attribute vec2 a_position;
varying vec2 v_uv;

// A direction that looks better than the true one, where nobody could tell them apart. A high light
// that is out of view moves to the side, to show the billows, and a low one dips to graze the
// bases.
vec3 shading_direction(Camera camera, Lighting lighting)
{
    const vec3 SIDEWAYS = vec3(-0.85, 0.0, -0.6);
    vec3 light_dir = lighting.direction;
    float out_of_view = 1.0 - smoothstep(0.78, 0.92, dot(light_dir, camera_forward(camera)));
    float high_ahead = smoothstep(0.55, 0.8, light_dir.y) * smoothstep(0.0, 0.25, light_dir.z);
    float dip = 0.6 * light_dir.y * (1.0 - smoothstep(0.1, 0.35, light_dir.y)) + 0.03;
    return normalize(light_dir + out_of_view * high_ahead * SIDEWAYS - vec3(0.0, dip, 0.0));
}

void main()
{
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    Orientation orientation = orientation_for(camera);
    Lighting lighting = lighting_for(orientation.sun, orientation.moon, sun_altitude);
    Coverage coverage = coverage_for(sun_altitude);
    v_uv = 0.5 + 0.5 * a_position;
    v_ray = camera_ray(camera, key_position(v_uv));
    v_camera = vec4(camera.half_size, camera.pitch);
    v_sun = lighting.sun;
    v_light = vec4(lighting.direction, lighting.moon_strength);
    v_shading_direction = shading_direction(camera, lighting);
    v_coverage = vec3(coverage.low, coverage.middle, coverage.high);
    v_deck = deck_cover(coverage);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
#endif
