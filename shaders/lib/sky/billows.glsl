// The clouds' fine edges: billows eat into the small picture of the deck. The vertex shader's half
// is screen.vert.
uniform sampler2D deck, detail;
uniform vec2 detail_drift;
varying vec2 v_uv;
varying vec3 v_detail;
varying float v_relief;

const float EDGE = 0.11;    // the density at which billows begin; below it is only a veil
const float SOLIDITY = 6.5; // how quickly they turn opaque
const float VEIL = 0.22;
const float DETAIL_BIAS = -1.5; // the tile's mipmaps are for when the overlay is drawn small

// The cloud's colour, and in alpha how much of the sky shows through. `light` is what falls on a
// cloud here. Leaving that out of the deck lets a night's clouds use all of its 8 bits.
vec4 billowed_cloud(float light)
{
    vec2 place = vec2(v_detail.x * v_detail.z - detail_drift.x, v_detail.y);
    vec2 billow = texture2D(detail, place, DETAIL_BIAS).ra;
    vec4 cloud = texture2D(deck, v_uv);

    float solid = max(cloud.a * billow.x - EDGE, 0.0);
    float clear = max(1.0 - SOLIDITY * solid * solid - VEIL * cloud.a, 0.0);
    clear *= clear; // twice over, this is near enough to an exponential
    clear *= clear;
    return vec4(cloud.rgb * (light * (1.0 + v_relief * (billow.y - 0.5))), clear);
}
