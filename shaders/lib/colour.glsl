// Colour: HSV, and gradients through several colours.

// Hue, saturation and value, each 0 to 1. The hue wraps: 0 and 1 are red, 1/3 green, 2/3 blue.
vec3 hsv_to_rgb(vec3 hsv)
{
    // A primary is full within a sixth of a turn of its own hue, and gone at two sixths.
    const vec3 PRIMARY_HUES = vec3(0.0, 1.0, 2.0) / 3.0;
    vec3 sixths_away = 6.0 * abs(fract(hsv.x - PRIMARY_HUES + 0.5) - 0.5);
    return hsv.z * (1.0 - hsv.y * clamp(sixths_away - 1.0, 0.0, 1.0));
}

// Turns `below` into `above` as t goes from `start` to `end`. Chain it for stops at any spacing.
vec3 colour_stop(vec3 below, vec3 above, float start, float end, float t)
{
    return mix(below, above, clamp((t - start) / (end - start), 0.0, 1.0));
}

// Gradients through evenly spaced colours as t goes from 0 to 1. They hold their ends beyond that.
// Each leg is added as a difference, which the compiler works out when the colours are constants.
vec3 colour_ramp(vec3 a, vec3 b, vec3 c, float t)
{
    vec2 legs = clamp(2.0 * t - vec2(0.0, 1.0), 0.0, 1.0);
    return a + (b - a) * legs.x + (c - b) * legs.y;
}

vec3 colour_ramp(vec3 a, vec3 b, vec3 c, vec3 d, float t)
{
    vec3 legs = clamp(3.0 * t - vec3(0.0, 1.0, 2.0), 0.0, 1.0);
    return a + (b - a) * legs.x + (c - b) * legs.y + (d - c) * legs.z;
}

// A gradient from a to d that bends toward b and c (a Bezier curve), for t from 0 to 1. It has no
// corners, which the eye sees as lines when a gradient is wide.
vec3 colour_curve(vec3 a, vec3 b, vec3 c, vec3 d, float t)
{
    return a + t * (3.0 * (b - a) + t * (3.0 * (a - 2.0 * b + c) + t * (d - a + 3.0 * (b - c))));
}
