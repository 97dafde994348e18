// The clouds as a premultiplied overlay. The scene's vertex shader gives the light on them.
#include "billows.glsl"
#include "lib/dither.glsl"
uniform sampler2D dither;
varying float v_light;

void main()
{
    vec4 cloud = billowed_cloud(v_light);
    // With one grain for both, what the colour gains in rounding, the sky behind it loses.
    float grain = dithered(vec3(0.0), dither, gl_FragCoord.xy).r;
    gl_FragColor = vec4(cloud.rgb, 1.0) * (1.0 - cloud.a) + grain;
}
