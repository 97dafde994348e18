// Draws one squircle in each cell, warmer and brighter toward the light, as if glazed.
#include "grid.glsl"
#include "lib/distance.glsl"
#include "lib/dither.glsl"
uniform sampler2D tiles, blue_noise;
varying vec2 v_cell, v_pixel;
varying float v_pixels_per_cell;

const vec3 GROUT = vec3(14.0, 13.0, 24.0) / 255.0;
const float SMALLEST = 0.36, LARGEST = 0.465;
const vec2 TOWARD_LIGHT = vec2(-0.4, 0.9);
const vec3 SHEEN = vec3(0.26, 0.3, 0.14);

void main()
{
    vec4 tile = texture2D(tiles, v_cell / GRID_SIDE);
    vec2 p = fract(v_cell) - 0.5;
    float outline = squircle_distance(p, SMALLEST + (LARGEST - SMALLEST) * tile.a);
    vec3 glaze = tile.rgb + SHEEN * dot(p, TOWARD_LIGHT);
    vec3 colour = mix(GROUT, glaze, edge_coverage(outline, v_pixels_per_cell));
    gl_FragColor = vec4(dithered(colour, blue_noise, v_pixel), 1.0);
}
