// The ray march through the low cloud. In-scattering is costly, so the march finds only the
// transmittance and a few samples where the ray loses it, and then just those samples are lit.
#ifdef OPENING
#include "blank.frag"
#else
#include "camera.glsl"
#include "cumulus_buffer.glsl"
#include "cumulus_samples.glsl"
#include "cumulus_scattering.glsl"
#include "key_varyings.glsl"
#include "lib/dither.glsl"

const float FINE_STRIDE = 0.007; // of the depth so far
// Through clear air it takes four strides at once, given this margin for each stride's length.
const float SKIP_MARGIN = 0.009 / FINE_STRIDE;
const float FARTHEST_DEPTH = 52.0, LEAST_TRANSMITTANCE = 0.012;
const int MOST_STEPS = 100;
const float LOG2_E = 1.442695;

// A sky that the weather has filled would cost twice as much as the usual one. Its cloud is soft
// and evenly lit, so it can do with longer strides and fewer samples.
float coarseness(Coverage coverage)
{
    const float MOST_EXTRA = 0.7;
    float filled = u_weather_low_known * (1.0 - cover_set) * smoothstep(0.45, 0.75, coverage.low);
    return 1.0 + MOST_EXTRA * max(max(overcast(coverage), filled), nimbus() * (1.0 - cover_set));
}

// Far clouds thin out before the haze can turn them into flat cut-outs, which it does soonest
// against the light.
float distant_drying(float depth)
{
    const float FROM_DEPTH = 14.0, RATE = 0.01, BACKLIT_RATE = 0.018; // for each kilometre
    float backlit = max(v_shading_direction.z, 0.0);
    return max(depth - FROM_DEPTH, 0.0) * (RATE + BACKLIT_RATE * backlit * backlit);
}

// A line through the moisture where the ray enters the layer and where it leaves. Dissipating cloud
// gathers into broad bands.
vec2 moisture_along(vec3 way, Cumulus cumulus)
{
    const vec2 BAND_TILES = vec2(4.0, 7.0);
    float near = depth_at_height(way, LOW_BASE);
    float far = depth_at_height(way, LOW_BASE + LOW_THICKNESS);
    float first = moisture_at(way * near, cumulus) - distant_drying(near);
    float slope = (moisture_at(way * far, cumulus) - distant_drying(far) - first) / (far - near);
    float bands = 0.07 + 0.9 * map_noise(veil_map, base_uv(way) * BAND_TILES + convection);
    return vec2(first - slope * near + cumulus.dissipation * bands, slope);
}

// Each block of pixels samples at the same depths, and so reads the same few blocks of each
// texture. Without that, a Pi's memory could not keep up.
float first_depth(float stride, Camera camera)
{
    const float BLOCK_SIDE = 4.0, START_HEIGHT = LOW_BASE - 0.02;
    const vec2 TOP_CENTRE = vec2(0.5, 1.0);
    float log_stride = stride * (1.0 - 0.5 * stride) * LOG2_E; // about log2(1 + stride)
    vec2 block = (floor(gl_FragCoord.xy / BLOCK_SIDE) + TOP_CENTRE) * BLOCK_SIDE / u_resolution;
    float entry = depth_at_height(camera_ray(camera, key_position(block)), START_HEIGHT);
    return exp2(floor(log2(entry) / log_stride) * log_stride);
}

// The mean density between two points, which are `ends` of the edge's width inside the cloud.
// Taking the cloud to change evenly between two steps hides the steps.
float mean_density(vec2 ends)
{
    vec2 ramp = clamp(ends, 0.0, 1.0);
    vec2 integral = ramp * ramp * (0.03 + 0.3133 * ramp) + max(ends - 1.0, 0.0);
    return clamp((integral.y - integral.x) / (ends.y - ends.x), 0.0, 1.0);
}

// Where a step scatters light, as a share of the stride back from its end. It is nearer the start
// of the cloud, the thicker that is.
float scattering_offset(float inside, float last_inside, float optical_depth)
{
    float in_cloud = min(inside / (inside - last_inside), 1.0);
    return (inside > max(last_inside, 0.0) ? in_cloud : 1.0) * (1.0 - 2.0 / (4.0 + optical_depth));
}

// Returns the cloud's opacity. One comparison of a max() or a min() stands for several, here and in
// the other loops.
float march_from_camera(Ray ray, Camera camera, Cumulus cumulus, inout Samples samples)
{
    float stride = FINE_STRIDE * coarseness(cumulus.coverage);
    float two_strides = (1.0 + stride) * (1.0 + stride);
    float depth = first_depth(stride, camera), transmittance = 1.0, last_inside = -1.0;
    float step_extinction = extinction_coefficient(cumulus) * LOG2_E * stride * length(ray.way);
    for (int i = 0; i < MOST_STEPS; i++) {
        vec3 point = ray.way * depth;
        float height = height_over_base(point), pixel = ray.pixel * depth;
        if (max(height - cumulus.top,
                max(LEAST_TRANSMITTANCE - transmittance, depth - FARTHEST_DEPTH)) > 0.0)
            break;
        float footprint = footprint_at(point, moisture_on(ray, depth), cumulus);
        float inside = inside_dome(footprint, height, cumulus), billows = 0.0;
        bool can_skip = inside + 0.9 * BILLOW_AMPLITUDE + SKIP_MARGIN * stride * depth < 0.0;
        if (min(inside + BILLOW_AMPLITUDE, BILLOW_PIXEL_LIMIT - pixel) > 0.0)
            billows = billows_at(point, pixel, cumulus);
        inside = inside_cloud(inside, height, billows, cumulus);
        if (min(inside + EROSION_AMPLITUDE, EROSION_PIXEL_LIMIT - pixel) > 0.0)
            inside +=
                erosion_weight(footprint, billows) * erosion_at(point, pixel, billows, cumulus);
        if (max(inside, last_inside) > 0.0) {
            vec2 ends = vec2(last_inside, inside + 1e-4) / edge_width(footprint, height, cumulus);
            float optical_depth = mean_density(ends) * step_extinction * depth;
            float back = scattering_offset(inside, last_inside, optical_depth);
            float lost = transmittance * (1.0 - exp2(-optical_depth));
            add_to_samples(samples, lost, depth * (1.0 - stride * back),
                           coarseness(cumulus.coverage));
            transmittance -= lost;
        }
        last_inside = inside;
        depth *= can_skip ? two_strides * two_strides : 1.0 + stride;
    }
    close_sample(samples);
    return min((1.0 - transmittance) / (1.0 - LEAST_TRANSMITTANCE), 1.0);
}

// The finest noise is read only once for a ray, as a flat map. It is drawn out along z, which
// undoes its foreshortening, and it fades toward the horizon.
float wisps_along(vec3 way)
{
    const vec2 TILES = vec2(64.0, 36.0);
    vec2 uv = base_uv(way) * TILES + 5.0 * convection;
    float fade = smoothstep(0.1, 0.3, way.y) * fine_detail_strength();
    float wisps = 0.0;
    if (fade > 0.0)
        wisps = fade * (texture2D(volume, uv).r - 0.5);
    return wisps;
}

// Wisps tear thin cloud, and leave thick cloud whole. The very thinnest evaporates.
float torn(float opacity, float wisps)
{
    const float STRENGTH = 6.0, FAINT = 0.15;
    float kept = opacity * min(opacity / FAINT, 1.0) * exp2(STRENGTH * wisps);
    return kept / (kept + 1.0 - opacity);
}

// A wisp is brighter than the thin cloud round it, and darker than thick cloud. This is about 1.
float wisp_shading(float opacity, float wisps)
{
    const float WHEN_THIN = 1.3, WHEN_THICK = -0.45;
    return 1.0 + wisps * mix(WHEN_THIN, WHEN_THICK, opacity * opacity);
}

// Returns the means of the direct light, of the ambient light and of the depth.
vec3 light_samples(Samples samples, Ray ray, vec3 light_dir, Cumulus cumulus)
{
    Phase phase = cumulus_phase(normalize(ray.way), light_dir, cumulus);
    vec4 sums = vec4(0.0); // the last is of the weights
    for (int i = 0; i < UNTIL_BREAK; i++) {
        if (!has_samples(samples))
            break;
        vec2 popped = pop_sample(samples);
        float weight = popped.x, depth = popped.y;
        vec2 light = in_scattering(ray, depth, light_dir, phase, cumulus);
        sums += weight * vec4(light, depth, 1.0);
    }
    return sums.xyz / sums.w;
}

void main()
{
    Camera camera = Camera(v_camera.xy, v_camera.zw);
    Coverage coverage = key_coverage();
    coverage.low = cumulus_cover(coverage, v_deck);
    vec3 way = v_ray;
    if (is_eclipse())
        coverage.low = parted_low_coverage(coverage, normalize(way), v_sun);
    Cumulus cumulus = cumulus_for(way, coverage, shown_sun_altitude());
    Ray ray = Ray(way, moisture_along(way, cumulus), 2.0 * camera.half_size.y / u_resolution.y);
    float grain = even_grain(gl_FragCoord.xy);
    Samples samples = NO_SAMPLES;
    float opacity = march_from_camera(ray, camera, cumulus, samples);
    vec3 means = vec3(0.0);
    if (has_samples(samples)) {
        means = light_samples(samples, ray, v_shading_direction, cumulus);
        float wisps = wisps_along(way);
        opacity = torn(opacity, wisps);
        means.xy *= wisp_shading(opacity, wisps);
    }
    float height = height_over_base(way * means.z) / LOW_THICKNESS;
    gl_FragColor = encode_cumulus(CumulusPixel(means.x, means.y, height, opacity)) + grain;
}
#endif
