// A lit sphere times a drifting tile of noise. The tile is wrapped on by stereographic projection,
// which crowds it toward the edge, so the sphere seems to turn.
#include "lib/dither.glsl"
#include "lib/sphere.glsl"
uniform sampler2D ground, blue_noise;
uniform vec3 tint;
varying vec2 v_sphere, v_pixel, v_scroll;
varying float v_halo, v_edge_sharpness;

// (0.16, 0, 0.22) to the nearest levels, which dither leaves alone.
const vec3 PURPLE = vec3(41.0, 0.0, 56.0) / 255.0;
const vec3 HALO = vec3(0.3, 0.24, 0.36);
const vec3 TOWARD_LIGHT = normalize(vec3(0.5, 0.5, 1.0));
const float TILES_PER_RADIUS = 0.56;
const float RELIEF = 2.4, GRAZING = 1.25;

void main()
{
    vec3 normal = sphere_normal(v_sphere);
    vec2 projected = v_sphere * (TILES_PER_RADIUS / (1.0 + normal.z));
    vec2 surface = texture2D(ground, projected + v_scroll).rg;

    // Bumps show most where the light grazes them.
    float light = diffuse_light(normal, TOWARD_LIGHT);
    light += light * (GRAZING - light) * (surface.g - 0.5) * RELIEF;

    float inside = clamp((1.0 - dot(v_sphere, v_sphere)) * v_edge_sharpness, 0.0, 1.0);
    vec3 sky = PURPLE + HALO * (v_halo - v_halo * inside);
    vec3 colour = mix(sky, tint, light * surface.r * inside);
    gl_FragColor = vec4(dithered(colour, blue_noise, v_pixel), 1.0);
}
