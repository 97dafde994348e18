// Slides the grid slowly across the screen, so that its gaps do not burn in.
#include "lib/geometry.glsl"
attribute vec2 a_position;
uniform vec2 u_screen, u_resolution;
uniform float cells, drift;
varying vec2 v_cell, v_pixel;
varying float v_pixels_per_cell;

// Whole numbers, so that the picture is the same when the drift wraps.
const vec2 HEADING = vec2(2.0, 1.0);

void main()
{
    v_cell = 0.5 * cells * screen_point(a_position, u_screen) + HEADING * drift;
    v_pixel = screen_pixel(a_position, u_resolution);
    v_pixels_per_cell = min(u_resolution.x, u_resolution.y) / cells;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
