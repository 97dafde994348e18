// Lays the clouds out in gentle perspective, and adds up the two broad octaves. The layers slide
// past each other, so clouds change shape as they drift.
#include "layers.glsl"
#include "lib/geometry.glsl"
#include "lib/noise.glsl"
attribute vec2 a_position;
uniform vec2 u_screen, u_resolution, wind;
uniform float churn, cover;
uniform vec3 sky, cloud;
varying vec2 v_tile, v_pixel;
varying float v_density, v_sunlight;
varying vec3 v_sky;

const float CELLS_PER_UNIT = 1.9;
const float TILT = 0.24;
const vec2 FORESHORTENING = vec2(1.0, 1.5);
const float FIRST_SEED = 1.0, SECOND_SEED = 2.0;
const float CLEAR_THRESHOLD = 0.85, OVERCAST_THRESHOLD = -0.05;
const float SHADOW_LENGTH = 0.25, SHADOW_STRENGTH = 1.5;
const vec3 HAZE = vec3(0.46, 0.54, 0.62);

// Lower on the screen is farther away.
vec2 sky_point(vec2 position)
{
    vec2 point = CELLS_PER_UNIT * FORESHORTENING * screen_point(position, u_screen);
    return point / (1.0 + TILT * position.y);
}

float broad_octaves(vec2 p)
{
    vec2 first = ASKEW * p;
    vec2 second = 2.0 * (p * ASKEW + vec2(churn, 0.0));
    return FIRST_WEIGHT * noise_hermite(first, NOISE_PERIOD, FIRST_SEED) +
           SECOND_WEIGHT * noise_hermite(second, 2.0 * NOISE_PERIOD, SECOND_SEED);
}

void main()
{
    vec2 point = sky_point(a_position);
    float density = broad_octaves(point - wind);
    float sunward_density = broad_octaves(point - wind + SHADOW_LENGTH * TOWARD_SUN);
    v_density = density - mix(CLEAR_THRESHOLD, OVERCAST_THRESHOLD, cover);
    v_sunlight = SHADOW_STRENGTH * (density - sunward_density);

    v_tile = point / TILE_WIDTH - fract((wind + vec2(0.0, churn)) / TILE_WIDTH);
    v_pixel = screen_pixel(a_position, u_resolution);
    float lowness = 0.5 - 0.5 * a_position.y;
    v_sky = mix(sky, cloud, HAZE * lowness * lowness);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
