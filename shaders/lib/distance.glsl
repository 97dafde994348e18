// Distance fields of shapes at the origin: negative inside, 0 on the outline, positive outside.

float circle_distance(vec2 p, float radius)
{
    return length(p) - radius;
}

// A band that reaches `half_width` to each side of a circle.
float ring_distance(vec2 p, float radius, float half_width)
{
    return abs(circle_distance(p, radius)) - half_width;
}

// The curve x^4 + y^4 = radius^4. True along the axes, and 16% short along the diagonals.
float squircle_distance(vec2 p, float radius)
{
    vec2 squares = p * p;
    return pow(dot(squares, squares), 0.25) - radius;
}

// How much of a pixel a shape covers, 0 to 1, which gives it an antialiased edge. A smaller
// `pixels_per_unit` than the true one gives a softer edge.
float edge_coverage(float signed_distance, float pixels_per_unit)
{
    return clamp(0.5 - signed_distance * pixels_per_unit, 0.0, 1.0);
}
