// A tile of the fine octaves. Red is their height, green is how they face the sun as hills, and
// blue is how they face it as mountains.
#include "lib/noise.glsl"
#include "terrain.glsl"
varying vec2 v_uv;

const float CELLS = TILE_WIDTH * FINE_FREQUENCY;
const float SEED = 40.0, CURL_SEED = 50.0;
const float CURL = 0.09;
const float RIDGE_HALF_WIDTH = 0.015;

void main()
{
    // Pushing the point along the contours of another noise bends the grid out of sight.
    vec2 p = v_uv * CELLS;
    vec2 slope = noise_with_slope(p + 0.5, CELLS, CURL_SEED).yz;
    vec3 height = fbm_with_slope(p + CURL * vec2(-slope.y, slope.x), CELLS, SEED, FINE_OCTAVES);
    float facing = -0.5 * dot(height.yz, FINE_TURN * TOWARD_SUN) / STEEPEST;

    // Folding the upper half of the heights downward leaves sharp, winding ridges.
    float fold = clamp((0.5 - height.x) / RIDGE_HALF_WIDTH, -1.0, 1.0);
    gl_FragColor = vec4(height.x, 0.5 + facing, 0.5 + facing * fold, 1.0);
}
