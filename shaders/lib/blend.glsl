// Ways to get from values on a grid to values between them.

// 3t^2 - 2t^3, for t from 0 to 1: level at both ends.
float ease_hermite(float t)
{
    return t * t * (3.0 - 2.0 * t);
}

vec2 ease_hermite(vec2 t)
{
    return vec2(ease_hermite(t.x), ease_hermite(t.y));
}

// 6t^5 - 15t^4 + 10t^3, for t from 0 to 1: level and straight at both ends.
float ease_quintic(float t)
{
    return t * t * t * (t * (6.0 * t - 15.0) + 10.0);
}

vec2 ease_quintic(vec2 t)
{
    return vec2(ease_quintic(t.x), ease_quintic(t.y));
}

// The corners are lower left, lower right, upper left and upper right; t is 0 to 1 each way.
float blend_corners(vec4 corners, vec2 t)
{
    vec2 sides = corners.xy + (corners.zw - corners.xy) * t.y;
    return sides.x + (sides.y - sides.x) * t.x;
}

// Half of a cell's own value, and an eighth of each of the four that share an edge with it.
float blend_neighbours(float centre, vec4 neighbours)
{
    return centre / 2.0 + dot(neighbours, vec4(1.0 / 8.0));
}
