// Moves the shape and its light, and paints the backdrop, which is smooth enough to find only at
// the vertices.
#include "lib/geometry.glsl"
attribute vec2 a_position;
uniform vec2 u_screen, u_resolution;
uniform float size, glow, turn, wander;
varying vec2 v_shape, v_pixel;
varying vec3 v_backdrop, v_toward_light;
varying float v_ramp, v_pixels_per_unit;

const float BREATH = 0.025, BREATHS_PER_TURN = 5.0;
const float WANDER_REACH = 0.06;
const float LIGHT_START = 0.125, LIGHT_HEIGHT = 0.9;
const float SHAPE_DARKEST = 0.2;
const vec3 NIGHT_LOW = vec3(0.07, 0.05, 0.16), NIGHT_HIGH = vec3(0.02, 0.03, 0.08);
const vec3 HALO = vec3(0.9, 0.2, 0.5);

// A figure of eight that starts in the middle.
vec2 centre()
{
    return WANDER_REACH * vec2(unit_circle(wander).y, 0.5 * unit_circle(2.0 * wander).y);
}

float halo_at(vec2 shape)
{
#if defined STAGE_RING
    const float RADIUS = 0.93, WIDTH = 0.5, STRENGTH = 0.45;
#elif defined STAGE_ORB
    const float RADIUS = 0.0, WIDTH = 1.3, STRENGTH = 2.4;
#else
    const float RADIUS = 0.0, WIDTH = 1.5, STRENGTH = 0.8;
#endif
    float gap = (length(shape) - RADIUS) / WIDTH;
    float spread = 1.0 + gap * gap;
    return STRENGTH / (spread * spread);
}

// From 0 to 1 across the whole screen, or else across the shape, rising toward the light.
float ramp_at(vec2 shape, vec2 heading)
{
#ifdef STAGE_GRADIENT
    return 0.5 + 0.5 * dot(a_position, heading) / (abs(heading.x) + abs(heading.y));
#else
    return mix(SHAPE_DARKEST, 1.0, 0.5 + 0.5 * dot(shape, heading));
#endif
}

void main()
{
    float radius = size * (1.0 + BREATH * unit_circle(BREATHS_PER_TURN * turn).y);
    vec2 heading = unit_circle(LIGHT_START + turn);
    v_shape = (screen_point(a_position, u_screen) - centre()) / radius;
    v_toward_light = normalize(vec3(heading, LIGHT_HEIGHT));
    v_ramp = ramp_at(v_shape, heading);
    v_backdrop = mix(NIGHT_LOW, NIGHT_HIGH, 0.5 + 0.5 * a_position.y) +
                 HALO * glow * halo_at(v_shape);
    v_pixel = screen_pixel(a_position, u_resolution);
    v_pixels_per_unit = 0.5 * radius * min(u_resolution.x, u_resolution.y);
    gl_Position = vec4(a_position, 0.0, 1.0);
}
