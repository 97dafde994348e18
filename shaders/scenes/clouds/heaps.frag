// Marches a ray through the low cloud. Light is costly, so the march only finds where the ray is
// stopped, a part of it at a time, and just those few places are lit.
#include "lib/dither.glsl"
#include "lib/sky/scattering.glsl"
#include "low_coding.glsl"
#include "low_shape.glsl"
#include "sheet.glsl"
uniform sampler2D wisp_map;

const float EXTINCTION = 55.0; // of dense cloud, for each kilometre
const float STRIDE = 0.0066;   // of the depth so far
// Through clear air it takes four strides at once, given this margin for each kilometre of depth.
const float LEAP = (1.0 + STRIDE) * (1.0 + STRIDE) * (1.0 + STRIDE) * (1.0 + STRIDE), LEAP_MARGIN = 0.025;
const float FARTHEST = 52.0, OPAQUE = 0.012;
const int MOST_STEPS = 100;

const float LARGEST_SHARE = 0.33, SMALLEST_SHARE = 0.015; // of the ray, for one stop
const float GAP = 0.25; // a stop is lit at its mean depth, which must not fall between two clouds

// Where the ray was stopped, and how much of it. The newest is `open`, as its share and its share
// times its depth. The others follow from x to z, as a Pi cannot index an array.
struct Stops {
    vec2 open;
    vec3 shares, moments;
};

void add_stop(inout Stops stops, float share, float depth)
{
    bool is_apart = stops.open.x * (depth * (1.0 - 2.0 * STRIDE) - GAP) > stops.open.y;
    if (is_apart && stops.open.x < SMALLEST_SHARE) {
        stops.open.y = stops.open.x * depth;
        is_apart = false;
    }
    float room = is_apart ? 0.0 : max(LARGEST_SHARE - stops.open.x, 0.0);
    if (share > room && stops.shares.z == 0.0) {
        stops.shares = vec3(stops.open.x + room, stops.shares.xy);
        stops.moments = vec3(stops.open.y + room * depth, stops.moments.xy);
        stops.open = vec2(0.0);
        share -= room;
    }
    stops.open += share * vec2(1.0, depth);
}

// Along the ray, as the value at depth 0 and a slope. It changes too slowly to read at each step.
vec2 moisture_along(vec3 ray)
{
    float near = depth_at(ray, LOW_BASE), far = depth_at(ray, LOW_BASE + LOW_DEPTH);
    float first = moisture_at(ray * near), slope = (moisture_at(ray * far) - first) / (far - near);
    return vec2(first - slope * near, slope);
}

// Each block of 4x4 pixels samples at the same depths, and so reads the same few blocks of each
// texture. Without that, a Pi's memory could not keep up.
float first_depth()
{
    const float DOUBLINGS = STRIDE * (1.0 - 0.5 * STRIDE) * 1.442695;
    vec2 block = (floor(gl_FragCoord.xy / 4.0) + vec2(0.5, 1.0)) * 4.0 / u_resolution;
    return exp2(floor(log2(depth_at(key_ray(block), LOW_BASE - 0.02)) / DOUBLINGS) * DOUBLINGS);
}

// The mean density between two places, which are `ends` of the edge's width inside the cloud.
float mean_density(vec2 ends)
{
    vec2 ramp = clamp(ends, 0.0, 1.0);
    vec2 sums = ramp * ramp * (0.03 + 0.3133 * ramp) + max(ends - 1.0, 0.0);
    return clamp((sums.y - sums.x) / (ends.y - ends.x), 0.0, 1.0);
}

Stops march(vec3 ray, vec2 moisture, float wisps, float pixel)
{
    Stops stops = Stops(vec2(0.0), vec3(0.0), vec3(0.0));
    float depth = first_depth(), clear = 1.0, last = -1.0;
    float thickness = EXTINCTION * 1.442695 * STRIDE * length(ray);
    for (int i = 0; i < MOST_STEPS; i++) {
        vec3 place = ray * depth;
        float height = over_base(place);
        if (max(height - low_top, max(OPAQUE - clear, depth - FARTHEST)) > 0.0)
            break;
        float ground = footprint(place, moisture.x + moisture.y * depth);
        float inside = dome(ground, height), heaps = 0.0;
        bool is_far_from_cloud = inside + HEAP_REACH + LEAP_MARGIN * depth < 0.0;
        if (min(inside + HEAP_REACH, HEAP_PIXEL - pixel * depth) > 0.0)
            heaps = heaps_at(place, pixel * depth);
        inside = heaped(inside, height, heaps);
        inside += wisps * clamp(1.7 - 2.8 * height, 0.12, 1.0);
        if (min(inside + PUFF_REACH, PUFF_PIXEL - pixel * depth) > 0.0)
            inside += puffs_at(place, pixel * depth);
        if (max(inside, last) > 0.0) {
            // Taking the cloud to change evenly between two steps hides the steps.
            vec2 ends = vec2(last, inside + 1e-4) / edge_width(ground, height);
            float optical = mean_density(ends) * thickness * depth;
            float within = min(inside / (inside - last), 1.0);
            float back = (inside > max(last, 0.0) ? within : 1.0) * (1.0 - 2.0 / (4.0 + optical));
            float caught = clear * (1.0 - exp2(-optical));
            add_stop(stops, caught, depth * (1.0 - STRIDE * back));
            clear -= caught;
        }
        last = inside;
        depth *= is_far_from_cloud ? LEAP : 1.0 + STRIDE;
    }
    return stops;
}

// The optical depth from a place toward the lamp: straight there, as light that has diffused meets
// it, and within the nearest billow. The steps grow, and the far ones see no detail.
vec3 shade_at(vec3 place, vec3 lamp, float moisture, float pixel)
{
    float reach = 0.014;
    vec3 shade = vec3(0.0);
    float growth = mix(2.7, 2.2, clamp(2.0 * lamp.y, 0.0, 1.0));
    for (int i = 0; i < 40; i++) {
        if (reach > mix(2.5, 0.9, clamp(2.0 * lamp.y, 0.0, 1.0)))
            break;
        vec3 there = place + lamp * reach;
        float height = over_base(there), ground = footprint(there, moisture);
        float heaps = 0.0;
        if (pixel < HEAP_PIXEL)
            heaps = heaps_at(there, pixel);
        float inside = heaped(dome(ground, height), height, heaps);
        if (max(reach - 0.12, pixel - PUFF_PIXEL) < 0.0)
            inside += puffs_at(there, pixel);
        vec2 blur = reach * vec2(0.15, 0.55) + vec2(0.0, 0.02);
        vec2 ramp = clamp((inside + blur) / (edge_width(ground, height) + 2.0 * blur), 0.0, 1.0);
        shade += 0.8 * reach * (ramp * ramp).xyx * vec3(1.0, 1.0, step(reach, 0.12));
        reach *= growth;
    }
    return EXTINCTION * shade;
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

// The light that a place sends the viewer, as shares of the lamp's and of the sky's.
vec2 light_at(vec3 place, vec3 lamp, vec2 phase, float moisture, float pixel, float thickness)
{
    vec3 shade = thickness * shade_at(place, lamp, moisture, pixel);
    float open = openness(place, moisture, pixel), height = over_base(place);
    // Light that was scattered once goes onward and dies quickly. The rest diffuses far.
    float once = phase.x * exp2(-(0.7 + 0.8 * limp) * shade.x);
    float often = phase.y / (1.0 + 0.05 * shade.x + shade.y * (0.16 + 0.003 * shade.y));
    // It builds up only in a body of cloud, and leaks out through the base.
    often *= clamp(0.3 + 1.9 * height, 0.45, 1.0);
    // Each billow is brightest at its own edge, even in the shadow of the rest.
    float relief = 0.55 + 0.4 * exp2(-0.4 * shade.z) + 0.25 * open;
    float buried = max(footprint(place, moisture) - 0.6 * height, 0.0);
    return vec2(once + often * relief, (0.25 + 0.75 * open) / (1.0 + thickness * (3.0 * buried + 0.7 * limp)));
}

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

// What tears the edges.
float wisps_along(vec3 ray)
{
    vec2 place = among_bases(ray);
    float fine = fine_detail() * sheet(wisp_map, place * vec2(67.0, 47.0) + 9.0 * boiling);
    float broad = sheet(wisp_map, place.yx * vec2(9.0, 19.0) - 2.0 * boiling);
    return 0.22 * smoothstep(0.1, 0.45, ray.y + 0.15 * limp) * fine + (0.14 * smoothstep(0.0, 0.25, ray.y) + 0.14 * limp) * broad;
}

// Cloud is not equally dense all through, which mottles its shaded side. This is about 1.
float thickness_along(vec3 ray)
{
    vec2 place = among_bases(ray);
    float fine = fine_detail() * sheet(veil_map, place * vec2(59.0, 41.0) + vec2(0.0, 5.0 * boiling));
    float broad = sheet(veil_map, place.yx * vec2(7.0, 11.0) - boiling);
    return exp2(mix(3.0, 1.6, closed) * smoothstep(0.15, 0.5, ray.y) * fine +
                mix(1.8, 5.5, max(closed, limp)) * smoothstep(0.0, 0.25, ray.y) * broad);
}

void main()
{
    open_window();
    vec3 ray = key_ray(v_uv);
    lay_out_low_cloud(ray);
    vec2 moisture = moisture_along(ray);
    moisture.x += limp * (0.07 + 0.9 * sheet(veil_map, among_bases(ray) * vec2(4.0, 7.0) + boiling));
    float pixel = 2.0 * glass.y / u_resolution.y;
    Stops stops = march(ray, moisture, wisps_along(ray), pixel);
    float stopped = stops.open.x + dot(stops.shares, vec3(1.0)) + 1e-7;
    vec3 place = ray * (stops.open.y + dot(stops.moments, vec3(1.0))) / stopped;
    float height = over_base(place), thickness = thickness_along(ray);

    face_compass();
    vec3 lamp = flattering_lamp();
    float cosine = min(dot(normalize(ray), lamp), 1.0);
    vec2 phase = vec2(0.14 + (0.1 + 0.17 * limp) * scattering_lobe(cosine, 0.62) + 0.035 * scattering_lobe(cosine, 0.86),
                      (1.12 - 0.36 * cosine) * (1.0 - 0.7 * limp * max(cosine, 0.0)) + 0.012 * scattering_lobe(cosine, 0.85));
    vec2 light = vec2(0.0);
    for (int i = 0; i < 40; i++) {
        if (stops.open.x + stops.shares.x == 0.0)
            break;
        float depth = stops.open.y / (stops.open.x + 1e-12);
        light += stops.open.x * light_at(ray * depth, lamp, phase, moisture.x + moisture.y * depth, pixel * depth, thickness);
        stops = Stops(vec2(stops.shares.x, stops.moments.x), vec3(stops.shares.yz, 0.0), stops.moments.yzx);
    }
    light /= stopped;
    Heap heap = Heap(light.x, light.y, height / LOW_DEPTH, min(stopped / (1.0 - OPAQUE), 1.0));
    gl_FragColor = heap_coded(heap) + even_grain(gl_FragCoord.xy);
}
