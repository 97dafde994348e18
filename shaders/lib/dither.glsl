// Dither, which trades the bands in a slow gradient for grain too fine to see.

const float DITHER_SIDE = 64.0;

// Just under one level of 255, so that a colour the screen can show exactly stays as it is.
const float DITHER_SPAN = 0.9 / 255.0;

// Call it last. `blue_noise` is textures/dither.png, and `pixel` is gl_FragCoord.xy or a varying
// equal to it.
vec3 dithered(vec3 colour, sampler2D blue_noise, vec2 pixel)
{
    return colour + (texture2D(blue_noise, pixel / DITHER_SIDE).r - 0.5) * DITHER_SPAN;
}

// The steps of the R2 sequence (Roberts, 2018).
const vec2 EVEN_GRAIN_STEPS = vec2(0.7548777, 0.5698403);

// A grain to add, with no texture to fetch.
float even_grain(vec2 pixel)
{
    return (fract(dot(pixel, EVEN_GRAIN_STEPS)) - 0.5) * DITHER_SPAN;
}
