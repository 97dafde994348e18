// How the low cloud is lit, at one depth along a ray.
#include "lib/sky/scattering.glsl"
#include "low_shape.glsl"

// Light that looks better than the true one, where nobody could tell them apart. A high lamp that
// is out of sight moves to the side, to model the billows, and a low one dips to rake the bases.
vec3 flattering_lamp()
{
    vec3 lamp = toward_lamp();
    float unseen = 1.0 - smoothstep(0.78, 0.92, dot(lamp, ray_through(vec2(0.0))));
    float overhead = smoothstep(0.55, 0.8, lamp.y) * smoothstep(0.0, 0.25, lamp.z);
    float dip = 0.6 * lamp.y * (1.0 - smoothstep(0.1, 0.35, lamp.y)) + 0.03;
    return normalize(lamp + unseen * overhead * vec3(-0.85, 0.0, -0.6) - vec3(0.0, dip, 0.0));
}

// How much goes the viewer's way, of light that was scattered once and of light that was scattered
// often.
vec2 phase_toward(vec3 direction, vec3 lamp)
{
    float cosine = min(dot(direction, lamp), 1.0), peak = scattering_lobe(cosine, 0.86);
    return vec2(0.14 + (0.1 + 0.14 * limp) * scattering_lobe(cosine, 0.62) + 0.035 * peak,
                (1.22 - 0.42 * cosine) * (1.0 - 0.5 * limp * max(cosine, 0.0)) + 0.011 * peak);
}

// The optical depth toward the lamp: straight there, as light that has diffused meets it, and
// within the nearest billow. The steps grow, and the far ones see no detail.
vec3 shade_at(Ray ray, float depth, vec3 lamp)
{
    float reach = 0.014;
    vec3 shade = vec3(0.0);
    for (int i = 0; i < 40; i++) {
        float steepness = clamp(2.0 * lamp.y, 0.0, 1.0), pixel = ray.pixel * depth;
        if (reach > mix(2.5, 0.9, steepness))
            break;
        vec3 there = ray.way * depth + lamp * reach;
        float height = over_base(there), ground = footprint(there, moisture_on(ray, depth)),
              heaps = 0.0;
        if (pixel < HEAP_PIXEL)
            heaps = heaps_at(there, pixel);
        float inside = heaped(dome(ground, height), height, heaps);
        if (max(reach - 0.12, pixel - PUFF_PIXEL) < 0.0)
            inside += puffs_at(there, pixel);
        vec2 blur = reach * vec2(0.15, 0.55) + vec2(0.0, 0.02);
        vec2 ramp = clamp((inside + blur) / (edge_width(ground, height) + 2.0 * blur), 0.0, 1.0);
        shade += 0.8 * reach * (ramp * ramp).xyx * vec3(1.0, 1.0, step(reach, 0.12));
        reach *= mix(2.7, 2.2, steepness);
    }
    return extinction() * shade;
}

// How open a place is to the light of neighbouring clouds, which comes from one side and below.
float openness(vec3 place, float moisture, float pixel)
{
    vec3 beside = place + vec3(-0.05, -0.012, -0.012) * (1.0 + 2.0 * limp);
    float height = over_base(beside), ground = footprint(beside, moisture), heaps = 0.0;
    if (pixel < HEAP_PIXEL)
        heaps = heaps_at(beside, pixel);
    float inside = heaped(dome(ground, height), height, heaps);
    if (pixel < PUFF_PIXEL)
        inside += (1.0 - limp) * puffs_at(beside, pixel);
    return 1.0 - smoothstep(-0.12, 0.2, inside / (1.0 + 0.8 * limp));
}

// The light that is sent to the viewer, as shares of the lamp's and of the sky's. `thickness` is
// about 1.
vec2 light_at(Ray ray, float depth, vec3 lamp, vec2 phase, float thickness)
{
    vec3 shade = shade_at(ray, depth, lamp), place = ray.way * depth;
    float moisture = moisture_on(ray, depth), height = over_base(place);
    // That comes from a flat map, which would streak a cloud's sides.
    thickness = mix(thickness, 1.0, smoothstep(0.18, 0.4, height));
    shade *= thickness;
    float open = openness(place, moisture, ray.pixel * depth);
    // Light that was scattered once goes onward and dies quickly. The rest diffuses far.
    float once = phase.x * exp2(-(0.7 + 0.3 * limp) * shade.x);
    float often = phase.y / (1.0 + 0.11 * shade.x + shade.y * (0.09 + 0.003 * shade.y));
    // It builds up only in a body of cloud, and leaks out through the base.
    often *= clamp(0.3 + 1.9 * height, 0.45, 1.0);
    // Each billow is brightest at its own edge, even in the shadow of the rest.
    float relief = 0.5 + 0.36 * exp2(-0.6 * shade.z) + 0.24 * open;
    float buried = max(footprint(place, moisture) - 0.6 * height, 0.0);
    return vec2(once + often * relief,
                (0.25 + 0.75 * open) / (1.0 + thickness * (3.0 * buried + 0.7 * limp)));
}
