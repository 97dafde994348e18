// Colours the low cloud: what the pass `march` has found, what is too far off for that, and the
// thin places of an unbroken deck. Each layer is returned as its light, with its opacity in alpha.
#include "cumulus_buffer.glsl"
#include "illumination.glsl"
uniform sampler2D march;

const vec3 TOWN_LIGHT = vec3(0.0055, 0.006, 0.0075);

// An unsharp mask, which makes up for some of the blur of sliding the key and enlarging it.
CumulusPixel sharpened_cumulus()
{
    const float AMOUNT = 1.1, LARGEST_CHANGE = 0.04, OPACITY_SHARE = 0.6;
    vec3 corner = vec3(0.5 / u_resolution, -0.5 / u_resolution.x);
    vec4 around = texture2D(march, v_uv + corner.xy) + texture2D(march, v_uv - corner.xy) +
                  texture2D(march, v_uv + corner.zy) + texture2D(march, v_uv - corner.zy);
    vec4 here = texture2D(march, v_uv);
    // Where there is no cloud the other channels mean nothing, so they are left alone at an edge.
    float solid = smoothstep(3.0, 3.9, around.a);
    vec4 change = clamp(AMOUNT * fine_detail_strength() * (here - 0.25 * around), -LARGEST_CHANGE,
                        LARGEST_CHANGE);
    return decode_cumulus(clamp(here + change * vec4(solid, solid, 0.0, OPACITY_SHARE), 0.0, 1.0));
}

// Bump mapping, for lumps on the base that are too small for the march. This is about 1.
float base_shading(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const vec2 TILES = vec2(43.0, 31.0);
    const float LIGHT_STEP = 0.035; // in kilometres
    const float OVERCAST_SMOOTHING = 0.6, WISP_WEIGHT = 0.45;
    vec2 uv = base_uv(view_dir) * TILES + 3.0 * convection;
    vec2 to_light =
        normalize(light_direction(lighting).xz + 1e-4) * TILES * (LIGHT_STEP / WORLD_SIZE);
    float here = map_noise(veil_map, uv), slope = here - map_noise(veil_map, uv + to_light);
    float wisps = smoothstep(0.0, 0.2, here) * smoothstep(0.3, 0.55, view_dir.y) *
                  map_noise(wisp_map, uv * 2.0);
    float lumps = smoothstep(0.08, 0.4, view_dir.y) *
                  (mix(0.6, 1.8, low_sun(lighting.sun_altitude)) * slope - 0.7 * here);
    return exp2(fine_detail_strength() * (1.0 - OVERCAST_SMOOTHING * overcast(coverage)) *
                (lumps + WISP_WEIGHT * wisps));
}

// Right beside the light, it comes straight through a thin edge.
float silver_lining(float opacity, vec3 view_dir, Lighting lighting)
{
    const float STRENGTH = 0.12, ASYMMETRY = 0.84, WHEN_OPAQUE = 0.04;
    return STRENGTH * scattering_lobe(dot(view_dir, light_direction(lighting)), ASYMMETRY) *
           (sqrt(1.0 - opacity) + WHEN_OPAQUE);
}

// Cloud that rains is deep, and little light gets down to its base. This divides the light.
float rain_darkening(CumulusPixel cloud, Coverage coverage)
{
    const float STRENGTH = 2.2;
    return 1.0 + STRENGTH * rainfall(coverage) * (1.0 - overcast(coverage)) *
                     (1.0 - smoothstep(0.12, 0.6, cloud.height)) / (1.0 + cloud.direct);
}

vec4 cumulus_layer(vec3 view_dir, vec3 sky, vec3 ambient, Lighting lighting, Coverage coverage)
{
    float shading = base_shading(view_dir, lighting, coverage);
    CumulusPixel cloud = sharpened_cumulus();
    if (cloud.opacity == 0.0)
        return vec4(0.0);
    float range = depth_at_height(view_dir, LOW_BASE + cloud.height * LOW_THICKNESS);
    float shaded = middle_closure(coverage), closure = max(low_closure(coverage), shaded);
    vec3 direct = direct_light(AIR_LOW, range, view_dir, lighting);
    vec3 irradiance = irradiance_of(direct, ambient, lighting);
    vec3 diffused = diffused_light(irradiance, view_dir, lighting);

    float lining = silver_lining(cloud.opacity, view_dir, lighting);
    vec3 from_light =
        mix(direct * (cloud.direct + lining), 0.2 * diffused * min(cloud.direct, 0.8), shaded);
    // Other clouds stand in part of the sky.
    vec3 from_sky =
        mix(0.8 * ambient + 0.13 * irradiance, diffused * (0.36 + 0.45 * cloud.height), closure);
    vec3 light = from_light + cloud.ambient * from_sky;

    const vec3 GROUND_ALBEDO = vec3(0.05, 0.05, 0.038);
    vec3 from_ground = GROUND_ALBEDO * irradiance + 0.14 * ambient +
                       low_sun(lighting.sun_altitude) * (0.1 * ambient + 0.022 * direct);
    const float DIFFUSED_BOUNCE = 0.035;
    light += mix(from_ground, DIFFUSED_BOUNCE * diffused, closure);

    // Towns light the bases by night, and the far ones most.
    const float EVEN = 0.3, OPEN_GAIN = 1.3, OVERHEAD = 0.1, FAR_GAIN = 3.0, HALF_GAIN_RANGE = 14.0;
    light += TOWN_LIGHT *
             (light_pollution(lighting) * shading * shading * (EVEN + OPEN_GAIN * cloud.ambient) *
              (OVERHEAD + FAR_GAIN * range / (range + HALF_GAIN_RANGE)));

    float above_base = smoothstep(0.25, 0.6, cloud.height);
    light *= mix(shading, 1.0, above_base);
    light /= rain_darkening(cloud, coverage);

    // The nearer haze is in the clouds' shadow. A long ray runs low, where the haze is denser.
    const float SHADOWED_RANGE = 30.0, DOUBLE_DENSITY_RANGE = 45.0, DIFFUSED_HAZE = 0.42;
    vec3 open_haze = mix(sky, 0.62 * sky + 0.25 * ambient, exp2(-range / SHADOWED_RANGE));
    vec3 haze = mix(open_haze, DIFFUSED_HAZE * diffused, closure);
    return vec4(aerial_perspective(light, haze, range, 1.0 + range / DOUBLE_DENSITY_RANGE),
                cloud.opacity);
}

// Cloud beyond the march's reach has merged into bands along the horizon.
vec4 horizon_layer(vec3 view_dir, vec3 sky, vec3 ambient, Lighting lighting, Coverage coverage)
{
    const vec2 TILES = vec2(0.5, 7.0); // for each radian
    const float MOST_OPACITY = 0.9, AMBIENT_SHARE = 0.42;
    float bands = map_noise(
        veil_map, vec2(TILES.x * view_dir.x + 2.0 * front, TILES.y * view_dir.y + evolution));
    float amount = max(coverage.low, coverage.middle), any_cloud = min(3.0 * amount, 1.0);
    float closure = middle_closure(coverage);
    float fill = mix(0.75, 0.35, low_sun(lighting.sun_altitude));
    float thinning_upward = mix(7.0, 4.5, low_sun(lighting.sun_altitude));
    float inside = bands + fill * amount - thinning_upward * view_dir.y;
    float opacity = MOST_OPACITY * any_cloud * (1.0 - closure) * smoothstep(-0.04, 0.09, inside);
    float sky_share = mix(0.85, 0.36, low_sun(lighting.sun_altitude));
    return vec4(sky_share * sky + AMBIENT_SHARE * ambient, opacity);
}

// Where a deck is reported to be unbroken, its gaps are only thin places, which glow.
vec4 deck_top_layer(vec3 view_dir, vec3 ambient, Lighting lighting, Coverage coverage)
{
    vec3 irradiance = irradiance_of(direct_light_overhead(lighting), ambient, lighting);
    float glow = mix(0.45, 1.1, smoothstep(0.0, 0.2, view_dir.y));
    return vec4(glow * diffused_light(irradiance, view_dir, lighting), unbroken_deck(coverage));
}
