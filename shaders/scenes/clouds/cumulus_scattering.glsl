// The light that the low cloud scatters toward the viewer, from one depth along a ray.
#include "cumulus_density.glsl"
#include "lib/sky/scattering.glsl"
#include "loops.glsl"

// Shadows lose their noise sooner than shapes do, as if a pixel were this many times as wide. Noise
// that is shrunk costs a Pi much traffic.
const float SHADOW_COARSENESS = 1.2;

// The phase function, for light that was scattered once and for light that was scattered often.
struct Phase {
    float single, multiple;
};

// The optical depth toward the light.
struct Shadow {
    float direct;   // straight there
    float diffused; // through a blurred cloud, as multiple scattering meets it
    float local;    // within the nearest billow
};

// Single scattering is an even part and two Henyey-Greenstein lobes. Multiple scattering mostly
// comes back out on the lit side.
Phase cumulus_phase(vec3 view_dir, vec3 light_dir, Cumulus cumulus)
{
    const float PEAK_ASYMMETRY = 0.86, LOBE_ASYMMETRY = 0.62;
    float cosine = min(dot(view_dir, light_dir), 1.0), dissipation = cumulus.dissipation;
    float peak = scattering_lobe(cosine, PEAK_ASYMMETRY);
    float lobe = scattering_lobe(cosine, LOBE_ASYMMETRY);
    float single = 0.14 + (0.1 + 0.14 * dissipation) * lobe + 0.035 * peak;
    float multiple =
        (1.22 - 0.42 * cosine) * (1.0 - 0.5 * dissipation * max(cosine, 0.0)) + 0.011 * peak;
    return Phase(single, multiple);
}

// Marches toward the light, and returns the three optical depths of a Shadow. The steps grow, and
// the far ones leave out the erosion. A steep ray leaves the layer sooner.
vec3 march_to_light(Ray ray, float depth, vec3 light_dir, Cumulus cumulus)
{
    const float FIRST_REACH = 0.02, LOCAL_REACH = 0.12; // in kilometres, as are the next
    const float LEVEL_REACH = 2.5, STEEP_REACH = 0.9;
    const float LEVEL_GROWTH = 2.7, STEEP_GROWTH = 2.2;
    const float STEP_LENGTH = 0.8; // of the reach so far
    float reach = FIRST_REACH;
    vec3 path = vec3(0.0);
    for (int i = 0; i < UNTIL_BREAK; i++) {
        float steepness = clamp(2.0 * light_dir.y, 0.0, 1.0),
              pixel = SHADOW_COARSENESS * ray.pixel * depth;
        if (reach > mix(LEVEL_REACH, STEEP_REACH, steepness))
            break;
        vec3 point = ray.way * depth + light_dir * reach;
        float height = height_over_base(point);
        float footprint = footprint_at(point, moisture_on(ray, depth), cumulus), billows = 0.0;
        if (pixel < BILLOW_PIXEL_LIMIT)
            billows = billows_at(point, pixel, cumulus);
        float inside =
            inside_cloud(inside_dome(footprint, height, cumulus), height, billows, cumulus);
        if (max(reach - LOCAL_REACH, pixel - EROSION_PIXEL_LIMIT) < 0.0)
            inside +=
                erosion_weight(footprint, billows) * erosion_at(point, pixel, billows, cumulus);
        vec2 blur = reach * vec2(0.15, 0.55) + vec2(0.0, 0.02); // direct and diffused
        vec2 ramp = clamp((inside + blur) / (edge_width(footprint, height, cumulus) + 2.0 * blur),
                          0.0, 1.0);
        path += STEP_LENGTH * reach * (ramp * ramp).xyx * vec3(1.0, 1.0, step(reach, LOCAL_REACH));
        reach *= mix(LEVEL_GROWTH, STEEP_GROWTH, steepness);
    }
    return extinction_coefficient(cumulus) * path;
}

// Ambient occlusion from one sample, as the share that is not occluded. The light of neighbouring
// clouds is taken to come from one side and below.
float ambient_visibility(vec3 point, float moisture, float pixel, Cumulus cumulus)
{
    const vec3 OFFSET = vec3(-0.08, -0.01, -0.03); // in kilometres
    vec3 beside = point + OFFSET * (1.0 + 0.5 * cumulus.dissipation);
    float height = height_over_base(beside);
    float footprint = footprint_at(beside, moisture, cumulus), billows = 0.0;
    if (pixel < BILLOW_PIXEL_LIMIT)
        billows = billows_at(beside, pixel, cumulus);
    float inside = inside_cloud(inside_dome(footprint, height, cumulus), height, billows, cumulus);
    float occlusion = smoothstep(-0.16, 0.17, inside);
    return 1.0 - occlusion;
}

// Returns shares of the direct light and of the ambient light.
vec2 in_scattering(Ray ray, float depth, vec3 light_dir, Phase phase, Cumulus cumulus)
{
    vec3 optical_depths = march_to_light(ray, depth, light_dir, cumulus), point = ray.way * depth;
    float moisture = moisture_on(ray, depth), height = height_over_base(point);
    Shadow shadow = Shadow(optical_depths.x, optical_depths.y, optical_depths.z);

    // Single scattering dies quickly, by Beer's law. Light that is scattered a few times still goes
    // mostly onward, and gets deeper. Multiple scattering diffuses far.
    float few_times = 1.0 / (1.0 + (0.17 + 0.3 * cumulus.dissipation) * shadow.diffused);
    float single = phase.single * (0.6 * exp2(-1.2 * shadow.direct) + 0.55 * few_times * few_times);
    float multiple = phase.multiple / (1.0 + 0.16 * shadow.direct +
                                       (0.14 + 0.12 * cumulus.dissipation) * shadow.diffused);
    // It builds up only in a body of cloud, and leaks out through the base.
    multiple *= clamp(2.2 * height + 0.35 * cumulus.dissipation, 0.3, 1.0);
    float visibility =
        ambient_visibility(point, moisture, SHADOW_COARSENESS * ray.pixel * depth, cumulus);
    // Each billow is brightest at its own edge, even in the shadow of the rest.
    float direct = single * (0.5 + 0.7 * visibility) +
                   multiple * (0.22 + 0.36 * exp2(-0.6 * shadow.local) + 0.65 * visibility);
    float cloud_above = max(footprint_at(point, moisture, cumulus) - 0.6 * height, 0.0);
    float ambient = 1.0 / (1.0 + 2.4 * cloud_above);
    // Sunlit neighbours light the billows of a shaded side.
    direct += (0.07 + 0.3 * height) * visibility * visibility * ambient;
    return vec2(direct, ambient * (0.5 + 0.4 * visibility));
}
