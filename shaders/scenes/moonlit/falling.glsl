// Rain and snow, for clouds.vert. No drop or flake shows against a night sky, so both are curtains
// of mist.
#include "rough.glsl"
uniform float speed, direction, swirl;

const float STRONGEST_SLANT = 0.8; // across for each step down
const float CALM = 0.5;            // the speed of the clouds when there is no wind

// `beats` is a whole number, so that nothing jumps when the phase wraps.
float ripple(vec2 place, vec2 crests, float beats)
{
    return rough_circle(dot(place, crests) + beats * swirl).x;
}

// Heavier and lighter falls, from 0 to 2, which lean with the wind that moves the clouds.
float curtains(vec2 point)
{
    float wind = max(speed - CALM, 0.0);
    point.x += STRONGEST_SLANT * wind / (wind + 1.0) * rough_circle(direction / 360.0).x * point.y;
    point.x += 0.1 * ripple(point, vec2(0.43, 0.31), 1.0);
    float folds =
        0.6 * ripple(point, vec2(0.47, 0.05), -2.0) + 0.35 * ripple(point, vec2(1.13, -0.1), -5.0);
    return 2.0 * smoothstep(-0.9, 1.1, folds);
}
