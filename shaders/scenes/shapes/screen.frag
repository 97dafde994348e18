// Each stage is a colour, and how much of the pixel it covers. The shape has radius 1 in v_shape.
#include "lib/blend.glsl"
#include "lib/colour.glsl"
#include "lib/distance.glsl"
#include "lib/dither.glsl"
#include "lib/sphere.glsl"
uniform sampler2D blue_noise;
varying vec2 v_shape, v_pixel;
varying vec3 v_backdrop, v_toward_light;
varying float v_ramp, v_pixels_per_unit;

const float RING_HALF_WIDTH = 0.07;
const float ORB_SOFTNESS = 0.14, ORB_RIM = 0.5;

// From indigo through rose to pale gold.
vec3 sunset(float t)
{
    return colour_curve(vec3(0.07, 0.06, 0.22), vec3(0.42, 0.1, 0.56), vec3(1.15, 0.32, 0.3),
                        vec3(1.0, 0.9, 0.64), t);
}

vec3 fill()
{
#if defined STAGE_DEPTH
    return sunset(sphere_depth(v_shape));
#elif defined STAGE_NORMALS
    return 0.5 + 0.5 * sphere_normal(v_shape);
#elif defined STAGE_DIFFUSE
    return sunset(diffuse_light(sphere_normal(v_shape), v_toward_light));
#elif defined STAGE_ORB
    return sunset(mix(1.0, ORB_RIM, dot(v_shape, v_shape)));
#else
    return sunset(v_ramp);
#endif
}

// Near the outline this is the distance to it, and it needs no square root.
float rough_distance()
{
    return 0.5 * dot(v_shape, v_shape) - 0.5;
}

float coverage()
{
#if defined STAGE_GRADIENT
    return 1.0;
#elif defined STAGE_RING
    float band = ring_distance(v_shape, 1.0 - RING_HALF_WIDTH, RING_HALF_WIDTH);
    return edge_coverage(band, v_pixels_per_unit);
#elif defined STAGE_ORB
    return ease_hermite(edge_coverage(rough_distance(), 1.0 / ORB_SOFTNESS));
#else
    return edge_coverage(rough_distance(), v_pixels_per_unit);
#endif
}

void main()
{
    gl_FragColor = vec4(dithered(mix(v_backdrop, fill(), coverage()), blue_noise, v_pixel), 1.0);
}
