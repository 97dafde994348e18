// Slides the two keys to the present, mixes them, and adds the rain or the snow.
#ifdef OPENING
#include "blank.frag"
#else
#include "screen_varyings.glsl"
uniform sampler2D key_before, key_after, flow_before, flow_after, near_flakes, far_flakes;
uniform float u_key_mix;

// Where to read a key. Its flow is read as if the place were low cloud of a usual height.
vec2 reprojected(sampler2D flow, vec2 high, vec2 low, vec2 low_top, vec2 middle)
{
    const float USUAL_PARALLAX = 0.4;
    vec3 shares = texture2D(flow, high + low + USUAL_PARALLAX * low_top).rgb;
    return high + shares.r * low + shares.g * low_top + shares.b * middle;
}

float flake_light()
{
    const vec3 PLANE_WEIGHTS = vec3(0.6, 1.0, 0.9);
    vec3 levels = vec3(texture2D(near_flakes, v_flakes.xy).r, texture2D(far_flakes, v_flakes.zw).r,
                       texture2D(far_flakes, v_far_flakes).r);
    return v_fall.y * dot(max(levels - v_fall.x, 0.0), PLANE_WEIGHTS);
}

// The branch comes first, because a Pi 0 to 3 runs slower if the last read is inside one.
void main()
{
    float flakes = 0.0;
#ifdef WEATHER_KNOWN
    const float LEAST_BRIGHTNESS = 0.001;
    if (v_fall.y > LEAST_BRIGHTNESS)
        flakes = flake_light();
#endif
    vec4 before = texture2D(
        key_before, reprojected(flow_before, v_high.xy, v_low.xy, v_low_top.xy, v_middle.xy));
    vec4 after = texture2D(key_after,
                           reprojected(flow_after, v_high.zw, v_low.zw, v_low_top.zw, v_middle.zw));
    vec4 cloud = mix(before, after, u_key_mix);
    gl_FragColor = cloud + (1.0 - cloud.a) * v_twinkle + flakes;
}
#endif
