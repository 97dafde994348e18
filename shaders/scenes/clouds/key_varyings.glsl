// What key.vert works out for the key passes, which spares every pixel. A pass pays only for the
// varyings that it reads.
#include "coverage.glsl"
#include "lighting.glsl"
varying vec3 v_ray;    // as camera_ray() gives it
varying vec4 v_camera; // its half size and its pitch
varying vec3 v_sun;
varying vec4 v_light; // its direction, and the moon's strength
varying vec3 v_shading_direction, v_coverage;
varying float v_deck; // as deck_cover() gives it

Lighting key_lighting()
{
    return Lighting(v_sun, v_light.xyz, shown_sun_altitude(), v_light.w);
}

Coverage key_coverage()
{
    return Coverage(v_coverage.x, v_coverage.y, v_coverage.z);
}

// Without one, the pass `weather` is left blank.
bool has_veil()
{
    return v_deck > 0.0 || u_weather_visibility < CLEAR_VISIBILITY;
}
