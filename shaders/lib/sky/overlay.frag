// The clouds as a premultiplied overlay. The scene's vertex shader gives the light on them.
#include "billows.glsl"
#include "lib/dither.glsl"
varying float v_light;

// Steps of the R2 sequence (Roberts, 2018) make an even grain, with no texture to fetch.
const vec2 GRAIN_STEPS = vec2(0.7548777, 0.5698403);

void main()
{
    vec4 cloud = billowed_cloud(v_light);
    // With one grain for both, what the colour gains in rounding, the sky behind it loses.
    float grain = (fract(dot(gl_FragCoord.xy, GRAIN_STEPS)) - 0.5) * DITHER_SPAN;
    gl_FragColor = vec4(cloud.rgb, 1.0) * (1.0 - cloud.a) + grain;
}
