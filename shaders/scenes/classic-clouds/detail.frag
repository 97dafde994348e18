// A tile of the fine octaves. Red is their density, and green is how they face the sun.
#include "layers.glsl"
#include "lib/noise.glsl"
varying vec2 v_uv;

const float CELLS = TILE_WIDTH * FINE_FREQUENCY;
const float SEED = 20.0, CURL_SEED = 30.0;
const float CURL = 0.09;
const float SHADOW_LENGTH = 0.4;

void main()
{
    // Pushing the point along the contours of another noise bends the grid out of sight.
    vec2 p = v_uv * CELLS;
    vec2 slope = noise_with_slope(p + 0.5, CELLS, CURL_SEED).yz;
    p += CURL * vec2(-slope.y, slope.x);

    // Light scatters on its way in, so the cloud that casts the shadow needs less detail.
    float density = fbm(p, CELLS, SEED, FINE_OCTAVES);
    float sunward_density = fbm(p + SHADOW_LENGTH * TOWARD_SUN, CELLS, SEED, FINE_OCTAVES / 2);
    gl_FragColor = vec4(density, 0.5 + 0.5 * (density - sunward_density), 0.0, 1.0);
}
