// Angles and screen coordinates, chiefly for vertex shaders.

// One turn in radians.
const float TAU = 6.28318530718;

// The point that lies `turns` of the way round a circle of radius 1, anticlockwise from +x. Unlike
// a Pi's own sine and cosine, it has no jump.
vec2 unit_circle(float turns)
{
    // Both are folded into a quarter turn either side of 0. There this polynomial is within a
    // millionth of the sine, and takes under half the instructions of a Pi 0 to 3's own.
    vec2 x = abs(fract(turns + vec2(0.0, 0.75)) - 0.5) - 0.25;
    vec2 s = x * x;
    return x * (6.283164 + s * (-41.337142 + s * (81.340768 - 70.993426 * s)));
}

// What v_point would be at a vertex: 0 in the middle, and -1 to 1 along the shorter side.
vec2 screen_point(vec2 position, vec2 screen)
{
    return position * screen / min(screen.x, screen.y);
}

// What gl_FragCoord.xy would be at a vertex.
vec2 screen_pixel(vec2 position, vec2 resolution)
{
    return (position * 0.5 + 0.5) * resolution;
}
