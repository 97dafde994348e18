#include "lib/sky/moon.vert"

attribute vec2 a_position;
uniform vec2 u_screen, u_resolution;
uniform float size, wander, glow, stroll;
varying vec2 v_sky;  // as v_point is, but moving with the moon
varying vec3 v_glow; // its colour at the limb
varying vec3 v_lit_shape; // xy toward the sun; z is how far the terminator bulges the other way
varying vec2 v_light_centre;

const float FARTHEST_STROLL = 0.4;
const float LEAST_ROOM = 0.03;

// A figure of eight along the longer side, within the room that the disc leaves.
vec2 strayed(float radius)
{
    vec2 room = clamp(screen_point(vec2(1.0), u_screen) - radius, LEAST_ROOM, FARTHEST_STROLL);
    vec2 swing = vec2(unit_circle(stroll).y, 0.7 * unit_circle(2.0 * stroll).y);
    return wander * room * (u_screen.x < u_screen.y ? swing.yx : swing);
}

void main()
{
    float radius = size * moon_scale();
    float pixel = 2.0 / min(u_resolution.x, u_resolution.y);
    vec2 point = screen_point(a_position, u_screen) - strayed(radius);
    moon_setup(point / radius, pixel / radius);
    v_sky = point;
    v_glow = glow * mix(0.1, 1.0, sqrt(moon_brightness())) * moon_tint();
    vec3 sun = moon_sun();
    v_lit_shape = vec3(normalize(sun.xy + 1e-5), max(sun.z, 0.3));
    v_light_centre = moon_light_centre();
    gl_Position = vec4(a_position, 0.0, 1.0);
}
