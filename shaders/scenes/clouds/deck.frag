#define SEPARATE_TILES
#include "lib/sky/deck.frag"
varying vec3 v_lit, v_shade;

void main()
{
    Cloud cloud = cloud_here();
    gl_FragColor = vec4(mix(v_shade, v_lit, cloud.light), cloud.density);
}
