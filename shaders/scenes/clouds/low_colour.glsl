// Colours the low cloud that the pass `march` has found, and shapes what is too far off for that.
#include "cloud_maps.glsl"
#include "coverage.glsl"
#include "cumulus_buffer.glsl"
#include "lib/sky/scattering.glsl"
#include "panel_reading.glsl"
uniform sampler2D march;

const float HORIZON_TOP = 0.2; // the sine of an altitude that the farthest cloud does not reach
const vec3 TOWN_LIGHT = vec3(0.0055, 0.006, 0.0075);

// An unsharp mask, which makes up for some of the blur of sliding the key and enlarging it.
CumulusPixel sharpened_cumulus(vec4 here)
{
    const float AMOUNT = 1.1, LARGEST_CHANGE = 0.04, OPACITY_SHARE = 0.6;
    vec3 corner = vec3(0.5 / u_resolution, -0.5 / u_resolution.x);
    vec4 around = texture2D(march, v_uv + corner.xy) + texture2D(march, v_uv - corner.xy) +
                  texture2D(march, v_uv + corner.zy) + texture2D(march, v_uv - corner.zy);
    // Where there is no cloud the other channels mean nothing, so they are left alone at an edge.
    float solid = smoothstep(3.0, 3.9, around.a);
    vec4 change = clamp(AMOUNT * fine_detail_strength() * (here - 0.25 * around), -LARGEST_CHANGE,
                        LARGEST_CHANGE);
    return decode_cumulus(clamp(here + change * vec4(solid, solid, 0.0, OPACITY_SHARE), 0.0, 1.0));
}

// Right beside the light, it comes straight through a thin edge.
float silver_lining(float opacity, float cosine)
{
    const float STRENGTH = 0.08, ASYMMETRY = 0.84, WHEN_OPAQUE = 0.05;
    return STRENGTH * scattering_lobe(cosine, ASYMMETRY) * (sqrt(1.0 - opacity) + WHEN_OPAQUE);
}

// Cloud that rains is deep, and little light gets down to its base. This divides the light.
float rain_darkening(CumulusPixel cloud, Coverage coverage)
{
    const float STRENGTH = 2.2;
    return 1.0 + STRENGTH * rainfall(coverage) * (1.0 - overcast(coverage)) *
                     (1.0 - smoothstep(0.12, 0.6, cloud.height)) / (1.0 + cloud.direct);
}

// Towns light the bases by night, and the far ones most.
vec3 town_light(CumulusPixel cloud, float range, Lighting lighting)
{
    const float EVEN = 0.3, OPEN_GAIN = 1.3, OVERHEAD = 0.1, FAR_GAIN = 3.0, HALF_GAIN_RANGE = 14.0;
    return TOWN_LIGHT * (light_pollution(lighting) * (EVEN + OPEN_GAIN * cloud.ambient) *
                         (OVERHEAD + FAR_GAIN * range / (range + HALF_GAIN_RANGE)));
}

vec3 direct_at(float height)
{
    return decode_light(mix(colour_code(BASE_DIRECT, v_uv), colour_code(TOP_DIRECT, v_uv),
                            min(height / TOP_DIRECT_HEIGHT, 1.0)),
                        usual_direct_light());
}

// The share of the direct light that the cloud sends on. A little has bounced off the ground.
float direct_share(CumulusPixel cloud, float cosine, Lighting lighting, Coverage coverage)
{
    const float BOUNCED = 0.022;
    return (1.0 - middle_closure(coverage)) *
               (cloud.direct + silver_lining(cloud.opacity, cosine)) +
           BOUNCED * low_sun(lighting.sun_altitude) * (1.0 - sky_closure(coverage));
}

// Highlights are compressed, so that they keep their shape short of white.
vec3 rolled_off(vec3 light)
{
    const float GAIN = 1.5, COMPRESSION = 1.0;
    return light * (GAIN * inversesqrt(1.0 + COMPRESSION * light.g));
}

// Returns its light, with its opacity in alpha. `code` is this pixel of the pass `march`.
vec4 cumulus_layer(vec4 code, vec3 view_dir, Lighting lighting, Coverage coverage)
{
    CumulusPixel cloud = sharpened_cumulus(code);
    vec3 light = vec3(0.0);
    if (coverage.middle < 1.0)
        light =
            rolled_off(direct_at(cloud.height) *
                       direct_share(cloud, dot(view_dir, lighting.direction), lighting, coverage));
    // Under a closed middle layer, what was direct light is part of the ambient light.
    const float DIFFUSED_DIRECT = 0.55, LARGEST_DIRECT = 0.8;
    float ambient = cloud.ambient +
                    DIFFUSED_DIRECT * middle_closure(coverage) * min(cloud.direct, LARGEST_DIRECT);
    light += cloud_light(LOW_BOUNCED, v_uv);
    if (ambient > 0.0)
        light += ambient * cloud_light(LOW_AMBIENT, v_uv);

    float range = depth_at_height(view_dir, LOW_BASE + cloud.height * LOW_THICKNESS);
    if (is_moonlit(lighting))
        light += town_light(cloud, range, lighting);
    if (u_weather_rain > 0.0)
        light /= rain_darkening(cloud, coverage);

    // A long ray runs low, where the haze is denser.
    const float DOUBLE_DENSITY_RANGE = 45.0;
    vec3 transmittance = haze_transmittance(range, 0.6 + range / DOUBLE_DENSITY_RANGE);
    return vec4(mix(cloud_light(LOW_HAZE, v_uv), light, transmittance), cloud.opacity);
}

// The farthest cloud is a shade of the haze, and darker against a low sun.
vec3 horizon_light(Lighting lighting)
{
    return mix(1.0, 0.5, low_sun(lighting.sun_altitude)) * cloud_light(LOW_HAZE, v_uv);
}

// Cloud beyond the march's reach has merged into bands along the horizon.
float horizon_opacity(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const vec2 TILES = vec2(0.5, 7.0); // for each radian
    const float MOST_OPACITY = 0.9;
    float bands = map_noise(
        veil_map, vec2(TILES.x * view_dir.x + 2.0 * front, TILES.y * view_dir.y + evolution));
    float amount = max(coverage.low, coverage.middle), any_cloud = min(3.0 * amount, 1.0);
    float closure = middle_closure(coverage);
    float fill = mix(0.75, 0.35, low_sun(lighting.sun_altitude));
    float thinning_upward = mix(7.0, 4.5, low_sun(lighting.sun_altitude));
    float inside = bands + fill * amount - thinning_upward * view_dir.y;
    return MOST_OPACITY * any_cloud * (1.0 - closure) * smoothstep(-0.06, 0.22, inside);
}
