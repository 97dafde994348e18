// No built-in scene uses this. It is kept for the scenes that users have copied or written.
//
// A field of stars, for a slow pass. Each cell of a grid holds one at a random place, and a power
// law leaves most of them too faint to see.
#include "lib/hash.glsl"

const float STAR_CELLS = 17.0; // for each unit of `point`

// `point` is as v_point is, and `pixel` is the size of a pixel in the same units. `amount` runs from
// 0 for no stars, through 0.5 for a town's sky, to 1 for a dark one.
vec3 star_field(vec2 point, float pixel, float amount)
{
    vec4 chance = hash4(point * STAR_CELLS + 700.0);
    vec2 away = (fract(point * STAR_CELLS) - mix(vec2(0.14), vec2(0.86), chance.xy)) / STAR_CELLS;
    float magnitude = 0.011 / (chance.z + 0.006) - 0.012;
    float brightness = max(pow(max(magnitude, 0.0001), 0.62) * (0.55 + 0.7 * amount) -
                           0.2 * (1.0 - amount), 0.0) * min(amount * 8.0, 1.0);

    // On a coarse screen a star cannot be smaller than a pixel, so it is fainter instead.
    float true_radius = 0.0016 + 0.0011 * brightness;
    float radius = max(true_radius, 0.8 * pixel);
    float core = exp2(-1.44 * dot(away, away) / (radius * radius));
    vec3 tint = mix(vec3(0.72, 0.84, 1.0), vec3(1.0, 0.88, 0.72), chance.w * chance.w);
    return tint * (brightness * core * true_radius / radius);
}
