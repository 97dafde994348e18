// The clouds laid over the sky in one pass, for a scene without an overlay. overlay.frag costs a Pi
// much less. The backdrop's alpha is the light that falls on a cloud there, dithered.
#include "billows.glsl"
uniform sampler2D backdrop;

void main()
{
    vec4 sky = texture2D(backdrop, v_uv);
    vec4 cloud = billowed_cloud(sky.a);
    gl_FragColor = vec4(mix(cloud.rgb, sky.rgb, cloud.a), 1.0);
}
