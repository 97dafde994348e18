// The vertex shader's half of screen.frag.
#include "window.glsl"
attribute vec2 a_position;
uniform vec2 detail_drift;
varying vec2 v_uv;
varying vec3 v_detail; // x * z and y are the place in the tile; the product keeps the mesh coarse
varying float v_relief;

// Billows stand up from the deck, so they shrink with distance less than it does, and are hardly
// foreshortened. That keeps a texel at a pixel or under everywhere, and the tile is smooth over
// several texels, so it needs no filtering.
const float DETAIL_SILL = 0.22;
const vec2 DETAIL_SCALE = vec2(1.7, 1.9);

// `relief` is how strongly the billows are lit from above, or if it is negative, from below.
void screen_setup(float relief)
{
    v_relief = relief;
    vec2 point = window_point(a_position) + vec2(0.0, DETAIL_SILL);
    v_uv = a_position * 0.5 + 0.5;
    v_detail = vec3(vec2(point.x, log(point.y)) * DETAIL_SCALE, 1.0 / point.y);
    v_detail.y -= detail_drift.y;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
