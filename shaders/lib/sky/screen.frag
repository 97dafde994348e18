// The only work that is done for every pixel: billows eat into the small picture of the clouds, and
// what is left is laid over the sky.
uniform sampler2D backdrop, deck, detail;
uniform vec2 detail_drift;
varying vec2 v_uv;
varying vec3 v_detail;
varying float v_peak;

const float CORE = 0.4;     // how far a dense cloud fills the hollows between its billows
const float EDGE = 0.13;    // the density at which billows begin; below it is only a veil
const float SOLIDITY = 6.2; // how quickly they turn opaque
const float VEIL = 0.17;
const float RELIEF = 0.18;

void main()
{
    vec2 billow = texture2D(detail, vec2(v_detail.x * v_detail.z - detail_drift.x, v_detail.y)).rg;
    vec4 cloud = texture2D(deck, v_uv);
    vec3 sky = texture2D(backdrop, v_uv).rgb;

    float solid = max(cloud.a * (billow.r + CORE * cloud.a) - EDGE, 0.0);
    float clear = max(1.0 - SOLIDITY * solid * solid - VEIL * cloud.a, 0.0);
    clear *= clear; // twice over, this is near enough to an exponential
    clear *= clear;
    float shine = v_peak * (1.0 - 0.5 * RELIEF + RELIEF * billow.g);
    gl_FragColor = vec4(mix(cloud.rgb * shine, sky, clear), 1.0);
}
