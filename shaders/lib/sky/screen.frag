// No built-in scene uses this. It is kept for the scenes that users have copied or written.
//
// The only work that is done for every pixel: billows eat into the small picture of the clouds, and
// what is left is laid over the sky.
//
// The backdrop's alpha is the light that falls on a cloud there, dithered. Leaving that out of the
// small picture lets a night's clouds use all of its 8 bits.
uniform sampler2D backdrop, deck, detail;
uniform vec2 detail_drift;
varying vec2 v_uv;
varying vec3 v_detail;
varying float v_relief;

const float EDGE = 0.11;    // the density at which billows begin; below it is only a veil
const float SOLIDITY = 6.5; // how quickly they turn opaque
const float VEIL = 0.22;

void main()
{
    vec2 billow = texture2D(detail, vec2(v_detail.x * v_detail.z - detail_drift.x, v_detail.y)).ra;
    vec4 cloud = texture2D(deck, v_uv);
    vec4 sky = texture2D(backdrop, v_uv);

    float solid = max(cloud.a * billow.x - EDGE, 0.0);
    float clear = max(1.0 - SOLIDITY * solid * solid - VEIL * cloud.a, 0.0);
    clear *= clear; // twice over, this is near enough to an exponential
    clear *= clear;
    float shine = sky.a * (1.0 + v_relief * (billow.y - 0.5));
    gl_FragColor = vec4(mix(cloud.rgb * shine, sky.rgb, clear), 1.0);
}
