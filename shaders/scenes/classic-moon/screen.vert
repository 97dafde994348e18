// Places the moon, and works out its halo, which is smooth enough to find only at the vertices.
#include "lib/geometry.glsl"
attribute vec2 a_position;
uniform vec2 u_screen, u_resolution;
uniform float size, glow, drift, sway;
varying vec2 v_sphere, v_pixel, v_scroll;
varying float v_halo, v_edge_sharpness;

const float SWAY_REACH = 0.3;
const float EDGE_PIXELS = 1.25;
const float CORNER_MARGIN = 0.95;

// In radii of the moon.
const float HALO_FULL = 0.8, HALO_REACH = 2.2;
const vec2 HALO_CENTRE = vec2(0.14);

// It ends short of the corners of any screen, and leans toward the light.
float halo_at(vec2 sphere)
{
    float corner = length(screen_point(vec2(CORNER_MARGIN), u_screen)) / size;
    float reach = min(HALO_REACH, corner - length(HALO_CENTRE));
    float nearness = max(reach - distance(sphere, HALO_CENTRE), 0.0) / (reach - HALO_FULL);
    return nearness * nearness * nearness;
}

void main()
{
    v_sphere = screen_point(a_position, u_screen) / size;
    v_pixel = screen_pixel(a_position, u_resolution);
    v_scroll = vec2(-drift, SWAY_REACH * unit_circle(sway).y);
    v_halo = glow * halo_at(v_sphere);

    // The screen measures the edge by the radius squared, which changes twice as fast.
    float radius_pixels = 0.5 * size * min(u_resolution.x, u_resolution.y);
    v_edge_sharpness = radius_pixels / (2.0 * EDGE_PIXELS);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
