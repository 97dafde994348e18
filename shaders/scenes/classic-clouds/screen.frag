// Adds the fine octaves to the broad ones. Cloud grows opaque with density, and darker at its core
// and on the side away from the sun.
#include "layers.glsl"
#include "lib/dither.glsl"
uniform sampler2D detail, blue_noise;
uniform vec3 cloud;
varying vec2 v_tile, v_pixel;
varying float v_density, v_sunlight;
varying vec3 v_sky;

const float OPAQUE_DENSITY = 0.23;
const float CORE_SHADE = 0.85, FINE_RELIEF = 1.1;
const vec3 SHADE = vec3(0.5, 0.41, 0.27);

void main()
{
    vec2 fine = texture2D(detail, v_tile).rg;
    float density = v_density + FINE_WEIGHT * fine.r;
    float opacity = smoothstep(0.0, OPAQUE_DENSITY, density);
    float shade = clamp(density * CORE_SHADE - v_sunlight - (fine.g - 0.5) * FINE_RELIEF, 0.0, 1.0);
    vec3 colour = mix(v_sky, cloud * (1.0 - SHADE * shade), opacity);
    gl_FragColor = vec4(dithered(colour, blue_noise, v_pixel), 1.0);
}
