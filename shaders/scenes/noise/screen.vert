// Slides the grid slowly across the screen.
#include "grid.glsl"
#include "lib/geometry.glsl"
attribute vec2 a_position;
uniform vec2 u_screen, u_resolution;
uniform float cells, drift;
varying vec2 v_cell, v_pixel, v_grain;
varying float v_pixels_per_cell;

// Whole numbers, so that the picture is the same when the drift wraps.
const vec2 HEADING = vec2(2.0, 1.0);

// A turn of 37 degrees, which keeps the fine octaves' grid out of line with the first's.
const mat2 ASKEW = mat2(0.8, 0.6, -0.6, 0.8);

void main()
{
    vec2 point = 0.5 * cells * screen_point(a_position, u_screen);
    v_cell = point + HEADING * drift;
    v_grain = ASKEW * point / GRAIN_CELLS + fract(HEADING * drift / GRAIN_CELLS);
    v_pixel = screen_pixel(a_position, u_resolution);
    v_pixels_per_cell = min(u_resolution.x, u_resolution.y) / cells;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
