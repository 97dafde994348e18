// A tile of craters, in grids of four sizes with at most one to a cell. Red is how much they
// brighten the ground; green is how they lean toward the light. One half means not at all.
#include "lib/hash.glsl"
varying vec2 v_uv;

// In cells.
const float SMALLEST = 0.06, LARGEST = 0.26;

// In radii of the crater.
const float APRON = 1.7, RIM_HALF_WIDTH = 0.12;

const float BOWL_SLOPE = 0.36, APRON_SLOPE = 0.14, RIM_BRIGHTNESS = 0.05;
const vec2 TOWARD_LIGHT = vec2(0.707);

vec2 craters(float cells, float share)
{
    vec2 p = v_uv * cells;
    vec4 random = hash4(p + cells);
    float radius = mix(SMALLEST, LARGEST, random.z * random.z);
    vec2 centre = mix(vec2(APRON * radius), vec2(1.0 - APRON * radius), random.xy);
    vec2 offset = (fract(p) - centre) / radius;
    float reach = length(offset);

    float outside = smoothstep(1.0 - RIM_HALF_WIDTH, 1.0 + RIM_HALF_WIDTH, reach);
    float apron = 1.0 - smoothstep(1.0, APRON, reach);
    float slope = mix(-BOWL_SLOPE * reach, APRON_SLOPE * apron, outside);
    float brightness = RIM_BRIGHTNESS * apron * min(reach * reach, 1.0);
    float freshness = max(1.0 - random.w / share, 0.0);
    return freshness * vec2(brightness, slope * dot(offset, TOWARD_LIGHT));
}

void main()
{
    vec2 sum = craters(7.0, 0.8) + craters(15.0, 0.8) + craters(29.0, 0.7) + craters(47.0, 0.6);
    gl_FragColor = vec4(0.5 + sum, 0.0, 1.0);
}
