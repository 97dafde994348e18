// Dither for the backdrop of a sky. Alpha gets more, because it only scales a darker colour.
#include "lib/dither.glsl"
uniform sampler2D dither;

vec4 with_grain(vec4 backdrop)
{
    float grain = dithered(vec3(0.0), dither, gl_FragCoord.xy).r;
    return backdrop + grain * vec4(1.1, 1.1, 1.1, 2.6);
}
