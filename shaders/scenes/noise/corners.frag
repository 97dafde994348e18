// Gathers each cell's four corners into one texel. The screen then needs a single read, and blends
// them itself, free of the 8-bit steps of a Pi's texture filter.
#include "grid.glsl"
#include "lib/blend.glsl"
uniform sampler2D values;
varying vec2 v_uv;

float raw_value(float x, float y)
{
    return texture2D(values, v_uv + vec2(x, y) / GRID_SIDE).r;
}

float value(float x, float y)
{
#ifdef STAGE_SMOOTHED
    vec4 neighbours = vec4(raw_value(x - 1.0, y), raw_value(x + 1.0, y),
                           raw_value(x, y - 1.0), raw_value(x, y + 1.0));
    return blend_neighbours(raw_value(x, y), neighbours);
#else
    return raw_value(x, y);
#endif
}

void main()
{
    gl_FragColor = vec4(value(0.0, 0.0), value(1.0, 0.0), value(0.0, 1.0), value(1.0, 1.0));
}
