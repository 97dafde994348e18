// Finds the two broad octaves of height, their slope toward the sun, and the climate.
#include "lib/geometry.glsl"
#include "lib/noise.glsl"
#include "terrain.glsl"
attribute vec2 a_position;
uniform vec2 u_screen, travel;
uniform float zoom, sea_level;
varying vec2 v_tile;
varying float v_height, v_facing, v_dryness;

const float CELLS_PER_UNIT = 1.9;
const float BROAD_RELIEF = 0.22;
const float FIRST_SEED = 5.0, SECOND_SEED = 6.0, CLIMATE_SEED = 7.0;

// One octave on a turned grid: its height, and its slope along the screen's axes.
vec3 octave(vec2 p, mat2 turn, float frequency, float seed)
{
    vec3 noise = noise_with_slope(frequency * (turn * p), frequency * NOISE_PERIOD, seed);
    return vec3(noise.x, frequency * (noise.yz * turn));
}

void main()
{
    vec2 point = screen_point(a_position, u_screen) * CELLS_PER_UNIT / zoom;
    vec2 place = point - travel;
    vec3 broad = FIRST_WEIGHT * octave(place, FIRST_TURN, 1.0, FIRST_SEED) +
                 SECOND_WEIGHT * octave(place, SECOND_TURN, 2.0, SECOND_SEED);
    v_height = broad.x + SHORE - sea_level;
    v_facing = -BROAD_RELIEF * dot(broad.yz, TOWARD_SUN) - 0.5;
    v_dryness = noise_hermite(0.5 * place, 0.5 * NOISE_PERIOD, CLIMATE_SEED);
    v_tile = FINE_TURN * point / TILE_WIDTH - fract(FINE_TURN * travel / TILE_WIDTH);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
