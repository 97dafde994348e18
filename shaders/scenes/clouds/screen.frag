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
    const vec2 PLANE_OPACITIES = vec2(1.0, 0.8);
    vec2 levels = vec2(texture2D(flakes, v_specks.xy).r, texture2D(flakes, v_specks.zw).r);
    return dot(max(levels - v_flurry, 0.0), PLANE_OPACITIES);
}

// The share of the clouds to keep where land.frag has drawn this much. An opaque cloud ends only
// where its rim there is whole, or the clear sky would show between the two.
float kept_over(float land, float cloud_opacity)
{
    return min((1.0 - land) * clamp(300.0 * cloud_opacity - 245.0, 1.0, 30.0), 1.0);
}

#ifdef HAS_WATER
#include "land/water.glsl"

vec3 lake(vec2 uv, float dip)
{
    const float MIRROR_MARGIN = 0.024; // keeps the reads clear of the flow above the horizon
    Surface surface = water_surface(uv.x, dip);
    uv += mirror_offset(surface.slope, dip);
    vec2 place = key_uv(2.0 * uv - vec2(1.0, 1.0 + MIRROR_MARGIN));
    vec4 mirrored = mix(texture2D(flow_before, place), texture2D(flow_after, place), u_key_mix);
    if (dip < HIGHEST_RIDGE) {
        vec4 shore = texture2D(backdrop, uv);
        mirrored = mirrored * (1.0 - shore.a) + vec4(shore.rgb, 0.0);
    }
    return water_colour(mirrored, surface, dip);
}
#endif

bool is_on_water()
{
#ifdef HAS_WATER
    return v_land.z > 0.0;
#else
    return false;
#endif
}

bool may_be_land()
{
#if defined(HAS_WATER)
    return max(v_land.z - NEAREST_SHORE, -v_land.z - HIGHEST_RIDGE) < 0.0;
#elif defined(HAS_LAND)
    return v_land.z > 0.0;
#else
    return false;
#endif
}

// The last read is outside the branches, or a Pi 0 to 3 would run slower.
void main()
{
    const vec2 MID_SKY = vec2(0.5, 0.6);
    vec4 specks = v_specks;
    if (u_weather_snow > 0.0)
        specks = vec4(flake_opacity());
    vec4 before = vec4(0.0);
    vec2 uv_after = MID_SKY;
    if (!is_on_water()) {
        before = texture2D(key_before, reprojected(flow_before, v_high.xy, v_low.xy, v_low_top.xy,
                                                   v_middle.xy));
        uv_after = reprojected(flow_after, v_high.zw, v_low.zw, v_low_top.zw, v_middle.zw);
    }
#ifdef HAS_WATER
    if (is_on_water())
        before = vec4(lake(v_land.xy, v_land.z), 1.0);
#endif
#ifdef HAS_LAND
    float land = 0.0;
    if (may_be_land())
        land = texture2D(backdrop, v_land.xy).a;
#endif
    vec4 after = texture2D(key_after, uv_after);
    vec4 cloud = mix(before, after, is_on_water() ? 0.0 : u_key_mix);
    vec3 sky = is_on_water() ? after.rgb : cloud.rgb;
#ifdef HAS_LAND
    cloud *= kept_over(land, cloud.a);
#endif
    // A flake is a little darker than the sky that lights it, and so is white against the land.
    if (u_weather_snow > 0.0)
        cloud = mix(cloud, vec4(0.88 * sky, 1.0), specks.a);
    else
        cloud += (1.0 - cloud.a) * specks;
    gl_FragColor = cloud;
}
#endif
