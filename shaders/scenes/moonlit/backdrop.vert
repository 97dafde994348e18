#include "lib/sky/moon.vert"
#include "place.glsl"
attribute vec2 a_position;
uniform vec2 u_resolution;
varying vec4 v_place; // as v_point is, and from the light
varying vec3 v_night; // the height over the sill, the size of a pixel, and the moonshine
varying vec3 v_tint;

void main()
{
    vec2 point = screen_point(a_position, u_screen);
    float pixel = 2.0 / min(u_resolution.x, u_resolution.y);
    moon_setup((point - moon_centre()) / moon_radius(), pixel / moon_radius());
    v_place = vec4(point, from_light(point));
    v_night = vec3(window_point(a_position).y - SILL, pixel, moonshine());
    v_tint = moon_tint() * moon_brightness();
    gl_Position = vec4(a_position, 0.0, 1.0);
}
