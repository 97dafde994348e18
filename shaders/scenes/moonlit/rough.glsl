// Shorter forms of two functions. A Pi 0 to 3 runs clouds.vert again for each tile of the screen,
// and nearly twice as slowly once it outgrows the 512 instructions of the cache.

// unit_circle() to within 0.0014, and like it with no jump.
vec2 rough_circle(float turns)
{
    float x = fract(turns) - 0.5;
    float s = x * x;
    return vec2(-0.9986 + s * (19.5556 + s * (-61.1378 + s * 59.6615)),
                x * (0.25 - s) * (-25.1123 + s * (63.8358 - s * 55.5227)));
}

// sqrt(), for which a Pi 0 to 3 also divides.
float root(float x)
{
    return x * inversesqrt(x + 1e-12);
}
