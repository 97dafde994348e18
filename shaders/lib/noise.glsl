// Value noise: a random value from 0 to 1 at each whole coordinate, blended in between.
//
// Every function repeats after `period` cells each way, a whole number up to HASH_PERIOD. Each
// whole `seed` from 0 to 1000 gives another pattern. These are too dear to run for every pixel of
// every frame on a Pi: use them in a vertex shader, or bake them in a slow pass.
#include "lib/blend.glsl"
#include "lib/hash.glsl"

// The value of the cell that holds p, with no blending.
float noise_cells(vec2 p, float period, float seed)
{
    const vec2 SEED_STRIDE = vec2(467.0, 1291.0);
    vec2 cell = floor(p);
    // The half keeps a rough division from landing on the wrong side of a whole number.
    vec2 wrapped = cell - period * floor((cell + 0.5) / period);
    return hash1(wrapped + seed * SEED_STRIDE);
}

// The same, evened out with the cell's four neighbours.
float noise_smoothed(vec2 p, float period, float seed)
{
    vec2 cell = floor(p);
    vec4 neighbours = vec4(noise_cells(cell - vec2(1.0, 0.0), period, seed),
                           noise_cells(cell + vec2(1.0, 0.0), period, seed),
                           noise_cells(cell - vec2(0.0, 1.0), period, seed),
                           noise_cells(cell + vec2(0.0, 1.0), period, seed));
    return blend_neighbours(noise_cells(cell, period, seed), neighbours);
}

vec4 mp_noise_corners(vec2 p, float period, float seed)
{
    vec2 cell = floor(p);
    return vec4(noise_cells(cell, period, seed),
                noise_cells(cell + vec2(1.0, 0.0), period, seed),
                noise_cells(cell + vec2(0.0, 1.0), period, seed),
                noise_cells(cell + vec2(1.0, 1.0), period, seed));
}

float noise_linear(vec2 p, float period, float seed)
{
    return blend_corners(mp_noise_corners(p, period, seed), fract(p));
}

float noise_hermite(vec2 p, float period, float seed)
{
    return blend_corners(mp_noise_corners(p, period, seed), ease_hermite(fract(p)));
}

float noise_quintic(vec2 p, float period, float seed)
{
    return blend_corners(mp_noise_corners(p, period, seed), ease_quintic(fract(p)));
}

// Quintic noise in x, and how fast it rises along each axis in y and z, for lighting.
vec3 noise_with_slope(vec2 p, float period, float seed)
{
    vec4 corners = mp_noise_corners(p, period, seed);
    vec2 t = fract(p);
    vec2 eased = ease_quintic(t);
    vec2 ease_slope = 30.0 * t * t * (1.0 - t) * (1.0 - t);
    vec2 rise = mix(corners.yz - corners.x, corners.w - corners.zy, eased.yx);
    return vec3(blend_corners(corners, eased), rise * ease_slope);
}

// Fractional Brownian motion and its slope: the weighted mean of 1 to 8 octaves of quintic noise,
// each at twice the frequency and half the weight of the last. Octave n uses seed + n.
vec3 fbm_with_slope(vec2 p, float period, float seed, int octaves)
{
    const vec2 SHIFT = vec2(0.37, 0.61); // keeps the octaves' grids out of line
    vec4 sum = vec4(0.0);                // with the weights in w
    float frequency = 1.0, weight = 1.0;
    // One octave fits a Pi's instruction cache, and is quick to compile.
    for (int i = 0; i < 8; i++) {
        float n = float(i);
        vec3 octave = noise_with_slope(p * frequency + n * SHIFT, period * frequency, seed + n);
        sum += vec4(weight * octave.x, octave.yz, weight);
        if (i + 1 >= octaves)
            break;
        frequency *= 2.0;
        weight *= 0.5;
    }
    return sum.xyz / sum.w;
}

float fbm(vec2 p, float period, float seed, int octaves)
{
    return fbm_with_slope(p, period, seed, octaves).x;
}
