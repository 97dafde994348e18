// Slides the two keys to the present and mixes them. It leaves them out over the land, and adds the
// lake and the snow.
#ifdef OPENING
#include "blank.frag"
#else
#include "lib/weather.glsl"
#include "screen_varyings.glsl"
uniform sampler2D key_before, key_after, flow_before, flow_after, flakes, backdrop;
uniform float u_key_mix;

// Where to read a key. Its flow is read as if the place were low cloud of a usual height.
vec2 reprojected(sampler2D flow, vec2 high, vec2 low, vec2 low_top, vec2 middle)
{
    const float USUAL_PARALLAX = 0.4;
    vec3 shares = texture2D(flow, high + low + USUAL_PARALLAX * low_top).rgb;
    return high + shares.r * low + shares.g * low_top + shares.b * middle;
}

float flake_opacity()
{
    const vec2 PLANE_OPACITIES = vec2(1.15, 0.9);
    vec2 levels = vec2(texture2D(flakes, v_specks.xy).r, texture2D(flakes, v_specks.zw).r);
    return dot(max(levels - v_flurry, 0.0), PLANE_OPACITIES);
}

#ifdef HAS_LAND
#include "land/rim.glsl"

bool may_be_land()
{
#ifdef HAS_WATER
    return v_land.z > -HIGHEST_RIDGE;
#else
    return v_land.w > 0.0;
#endif
}
#endif

#ifdef HAS_WATER
#include "land/water.glsl"

// The overlay below the horizon, which is clear over the nearer shores.
vec4 lake()
{
    const float MIRROR_MARGIN = 0.012; // keeps the reads clear of the flow above the horizon
    Surface surface = water_surface(v_land.w, v_land.z);
    vec2 offset = mirror_offset(surface, v_land.z), place = v_high.xy + offset;
    place.y -= MIRROR_MARGIN;
    vec4 mirrored = mix(texture2D(flow_before, place), texture2D(flow_after, place), u_key_mix);
    float kept = 1.0;
    if (v_land.z < HIGHEST_RIDGE) {
        vec4 shore = texture2D(backdrop, v_land.xy + offset);
        mirrored = mirrored * (1.0 - shore.a) + vec4(shore.rgb, 0.0);
        kept = kept_over(texture2D(backdrop, v_land.xy).a, 1.0);
    }
    return kept * vec4(water_colour(mirrored, surface, v_land.z), 1.0);
}
#endif

bool is_below_horizon()
{
#ifdef HAS_LAND
    return v_land.z > 0.0;
#else
    return false;
#endif
}

// The last read is outside the branches, or a Pi 0 to 3 would run slower. Below the horizon, it
// finds the light of the sky for the snow.
void main()
{
    const vec2 LOW_SKY = vec2(0.5, 0.4);
    vec4 specks = v_specks, cloud = vec4(0.0);
    if (u_weather_snow > 0.0)
        specks.a = flake_opacity();
    vec2 uv_after = LOW_SKY;
    float kept = 1.0;
    if (!is_below_horizon()) {
        cloud = texture2D(key_before,
                          reprojected(flow_before, v_high.xy, v_low.xy, v_low_top.xy, v_middle.xy));
        uv_after = reprojected(flow_after, v_high.zw, v_low.zw, v_low_top.zw, v_middle.zw);
#ifdef HAS_LAND
        if (may_be_land())
            kept = kept_over(texture2D(backdrop, v_land.xy).a, rim_strength(cloud.a));
#endif
    }
#ifdef HAS_WATER
    if (is_below_horizon())
        cloud = lake();
#endif
    vec4 after = texture2D(key_after, uv_after);
    cloud = mix(cloud, after, is_below_horizon() ? 0.0 : u_key_mix);
    if (u_weather_snow > 0.0) {
        // A flake is a little darker than the sky that lights it, and so is white against the land.
        const vec4 FLAKE = vec4(0.945, 0.955, 0.985, 1.0);
        cloud = mix(kept * cloud, FLAKE * (is_below_horizon() ? after : cloud), specks.a);
    } else {
        cloud = kept * (cloud + (1.0 - cloud.a) * specks);
    }
    gl_FragColor = cloud;
}
#endif
