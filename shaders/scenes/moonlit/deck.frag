#define SEPARATE_TILES
#include "lib/sky/deck.frag"
varying vec3 v_lit, v_shade, v_corona;
varying float v_thinning;

// Droplets diffract moonlight into a bluish disc with a rusty rim.
vec3 corona(float thinness)
{
    float rim = 0.5 * dot(v_corona.xy, v_corona.xy) - 1.5;
    return 1.0 + thinness * v_corona.z * vec3(1.0, 0.0, -1.3) * exp2(-1.8 * rim * rim);
}

void main()
{
    Cloud cloud = cloud_here();
    gl_FragColor = vec4(mix(v_shade, v_lit * corona(cloud.light), cloud.light), cloud.density * v_thinning);
}
