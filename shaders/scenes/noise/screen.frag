// Every stage but the first blends the corners of a cell; they differ in how the blend is eased.
#include "grid.glsl"
#include "lib/blend.glsl"
#include "lib/colour.glsl"
#include "lib/dither.glsl"
uniform sampler2D corners, grain, blue_noise;
uniform float change;
varying vec2 v_cell, v_pixel, v_grain;
varying float v_pixels_per_cell;

// A mean of octaves stays near one half, so it is stretched to use the whole palette.
const float FBM_CONTRAST = 1.2;

vec2 eased(vec2 t)
{
#if defined STAGE_CELLS || defined STAGE_SMOOTHED
    // A step, one pixel wide so that it is antialiased.
    return min(t * v_pixels_per_cell, 1.0);
#elif defined STAGE_LINEAR
    return t;
#elif defined STAGE_HERMITE
    return ease_hermite(t);
#else
    return ease_quintic(t);
#endif
}

float grid_value()
{
    // Reading the middle of the texel keeps the texture unit from choosing another cell.
    vec2 cell = floor(v_cell);
    return blend_corners(texture2D(corners, (cell + 0.5) / GRID_SIDE), eased(v_cell - cell));
}

float value()
{
#if defined STAGE_WHITE
    return swinging_value(texture2D(grain, v_pixel / GRAIN_SIDE).rg, change);
#elif defined STAGE_FBM
    float sum = (1.0 - FINE_WEIGHT) * grid_value() + FINE_WEIGHT * texture2D(grain, v_grain).r;
    return 0.5 + (sum - 0.5) * FBM_CONTRAST;
#else
    return grid_value();
#endif
}

vec3 paint(float t)
{
#if defined PALETTE_DUSK
    return colour_curve(vec3(0.03, 0.05, 0.16), vec3(0.08, 0.1, 0.5), vec3(0.98, 0.26, 0.4),
                        vec3(1.0, 0.86, 0.6), t);
#elif defined PALETTE_OCEAN
    return colour_curve(vec3(0.01, 0.04, 0.13), vec3(0.0, 0.16, 0.42), vec3(0.0, 0.66, 0.66),
                        vec3(0.84, 0.97, 0.88), t);
#elif defined PALETTE_EMBER
    return colour_curve(vec3(0.04, 0.02, 0.04), vec3(0.3, 0.0, 0.1), vec3(1.0, 0.24, 0.0),
                        vec3(1.0, 0.86, 0.46), t);
#else
    return vec3(t);
#endif
}

void main()
{
    gl_FragColor = vec4(dithered(paint(value()), blue_noise, v_pixel), 1.0);
}
