// The only work that is done for every pixel: billows eat into the small picture of the clouds, and
// what is left is laid over the sky.
uniform sampler2D backdrop, deck, detail;
varying vec4 v_uv;
varying float v_peak;

void main()
{
    vec2 billow = texture2D(detail, v_uv.zw).rg;
    vec4 cloud = texture2D(deck, v_uv.xy);
    vec3 sky = texture2D(backdrop, v_uv.xy).rgb;
    float solid = max(cloud.a * (billow.r + 0.4 * cloud.a) - 0.13, 0.0);
    float clear = exp2(-36.0 * solid * solid - 1.0 * cloud.a);
    gl_FragColor = vec4(mix(cloud.rgb * (v_peak * (0.91 + 0.18 * billow.g)), sky, clear), 1.0);
}
