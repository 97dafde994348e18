// Slides the two keys to the present and mixes them. It leaves them out over the land, mirrors them
// in the water, and adds the snow.
#ifdef OPENING
#include "blank.frag"
#else
#include "lib/weather.glsl"
#include "screen_varyings.glsl"
#ifdef HAS_WATER
#include "land/water.glsl"
#endif
uniform sampler2D key_before, key_after, flow_before, flow_after, flakes, backdrop;
uniform float u_key_mix;

// Where to read a key. Its flow is read as if the place were low cloud of a usual height.
vec2 reprojected(sampler2D flow, vec2 high, vec2 low, vec2 low_top, vec2 middle)
{
    const float USUAL_PARALLAX = 0.4;
    vec3 shares = texture2D(flow, high + low + USUAL_PARALLAX * low_top).rgb;
    return high + shares.r * low + shares.g * low_top + shares.b * middle;
}

vec4 clouds_at(vec4 high)
{
    vec4 before =
        texture2D(key_before, reprojected(flow_before, high.xy, v_low.xy, v_low_top.xy, v_middle.xy));
    vec4 after =
        texture2D(key_after, reprojected(flow_after, high.zw, v_low.zw, v_low_top.zw, v_middle.zw));
    return mix(before, after, u_key_mix);
}

float flake_opacity()
{
    const vec2 PLANE_OPACITIES = vec2(1.0, 0.8);
    vec2 levels = vec2(texture2D(flakes, v_specks.xy).r, texture2D(flakes, v_specks.zw).r);
    return dot(max(levels - v_flurry, 0.0), PLANE_OPACITIES);
}

// The branches come first, because a Pi 0 to 3 runs slower if the last read is inside one.
void main()
{
    vec4 specks = v_specks, high = v_high;
#ifdef WEATHER_KNOWN
    if (u_weather_snow > 0.0)
        specks = vec4(-flake_opacity());
#endif
#ifdef HAS_LAND
    vec2 uv = v_land.xy;
    vec4 land = vec4(0.0);
#endif
#ifdef HAS_WATER
    Water water = Water(vec2(0.0), 0.0, 0.0);
    if (v_water.y > 0.0) {
        water = water_at(v_water.x, v_water.y, v_water.zw);
        uv += water.offset;
        high += water.offset.xyxy;
    }
    if (max(v_land.z, water.reflectance) > 0.0)
        land = texture2D(backdrop, uv);
#elif defined(HAS_LAND)
    if (v_land.z > 0.0)
        land = texture2D(backdrop, uv);
#endif
    vec4 cloud = clouds_at(high);
    vec3 sky = cloud.rgb;
#ifdef HAS_LAND
    cloud *= clamp(33.0 - 33.0 * land.a, 0.0, 1.0);
#endif
#ifdef HAS_WATER
    vec3 glitter = texture2D(backdrop, vec2(0.5, 0.5 * GLITTER_EDGE)).rgb;
    if (water.reflectance > 0.0)
        cloud = vec4(water_colour(water, cloud.rgb + (1.0 - cloud.a) * land.rgb, glitter), 1.0);
#endif
    // A flake is a little darker than the sky that lights it, and so is white against the land.
    if (u_weather_snow > 0.0)
        cloud = mix(cloud, vec4(0.88 * sky, 1.0), -specks.a);
    else
        cloud += (1.0 - cloud.a) * specks;
    gl_FragColor = cloud;
}
#endif
