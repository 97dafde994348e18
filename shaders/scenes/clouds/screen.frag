// Slides the two keys to the present, and mixes them.
uniform sampler2D key_before, key_after, flow_before, flow_after;
uniform float u_key_mix;
varying vec4 v_high, v_low, v_low_top, v_middle, v_twinkle;

vec2 slid(sampler2D flow, vec2 high, vec2 low, vec2 low_top, vec2 middle)
{
    vec3 shares = texture2D(flow, high + low + 0.4 * low_top).rgb;
    return high + shares.r * low + shares.g * low_top + shares.b * middle;
}

void main()
{
    vec4 before =
        texture2D(key_before, slid(flow_before, v_high.xy, v_low.xy, v_low_top.xy, v_middle.xy));
    vec4 after =
        texture2D(key_after, slid(flow_after, v_high.zw, v_low.zw, v_low_top.zw, v_middle.zw));
    vec4 cloud = mix(before, after, u_key_mix);
    gl_FragColor = cloud + (1.0 - cloud.a) * v_twinkle;
}
