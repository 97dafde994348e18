// The shape and density of the low cloud. A cloud is a dome over its footprint on a flat map. Broad
// noise raises billows on the dome, and fine noise erodes them.
//
// `inside` is about how far a point is inside a cloud, or if it is negative, how far outside. It
// and `height`, which is over the layer's base, are in kilometres.
#include "cloud_maps.glsl"
#include "coverage.glsl"
#include "lib/sky/volume.glsl"
uniform vec2 moisture_drift;

// Repeats within WORLD_SIZE. They share no factor, so that no two line up.
const float MAP_TILES = 3.0, BILLOW_TILES = 7.0, EROSION_TILES = 40.0;

// About the most that each noise adds to `inside`.
const float BILLOW_AMPLITUDE = 0.32, EROSION_AMPLITUDE = 0.08;

// A noise is left out where a pixel is this many kilometres wide, because it would only alias.
const float BILLOW_PIXEL_LIMIT = 0.05, EROSION_PIXEL_LIMIT = 0.022;

struct Cumulus {
    Coverage coverage;
    float dissipation; // from 0 to 1 as the clouds flatten and fray for want of the sun's warmth
    float top;         // the height of the tallest
    float base_relief; // how far billows push the base up and down
    float billow_slice, erosion_slice; // how far the wind has carried each noise along z, in texels
};

struct Ray {
    vec3 way;      // where it is at a depth of 1
    vec2 moisture; // at depth 0, and a slope, for that changes too slowly to read at each step
    float pixel;   // the width of one, at a depth of 1
};

// It wraps, because volume_noise() loses precision far along z.
float noise_slice(float tiles)
{
    return VOLUME_SIDE * fract(low_offset(low_drift).y * tiles);
}

Cumulus cumulus_for(vec3 ray, Coverage coverage, float sun_altitude)
{
    const float NIGHT_DISSIPATION = 0.5, SHADED_DISSIPATION = 0.8, DISSIPATED_TOP = 0.45;
    float dissipation =
        max(low_sun(sun_altitude), max(NIGHT_DISSIPATION * float(sun_altitude < 0.0),
                                       SHADED_DISSIPATION * middle_closure(coverage)));
    float top = mix(LOW_THICKNESS, DISSIPATED_TOP, dissipation);
    // A base is lumpy from below, but must be level from afar.
    float base_relief = mix(0.14, 0.62, smoothstep(0.15, 0.6, ray.y));
    return Cumulus(coverage, dissipation, top, base_relief, noise_slice(BILLOW_TILES),
                   noise_slice(EROSION_TILES));
}

// For each kilometre of cloud at full density.
float extinction_coefficient(Cumulus cumulus)
{
    const float GROWING = 50.0, DISSIPATION_LOSS = 26.0;
    return GROWING - DISSIPATION_LOSS * cumulus.dissipation;
}

// What is added to every footprint: the coverage, and moist and dry regions that wander over the
// map. The last clouds evaporate as the coverage nears 0.
float moisture_at(vec3 point, Cumulus cumulus)
{
    const float AT_HALF_COVERAGE = -0.09, SLOPE = 0.95, CUBIC_SLOPE = 1.6;
    const float REGION_WEIGHT = 0.5, CLEAR_SKY_LOSS = 0.6;
    float excess = cumulus.coverage.low - 0.5;
    float region = texture2D(low_map, point.xz / WORLD_SIZE - low_offset(moisture_drift)).r - 0.5;
    float any_cloud = smoothstep(0.0, 0.12, cumulus.coverage.low);
    return AT_HALF_COVERAGE + excess * (SLOPE + CUBIC_SLOPE * excess * excess) +
           REGION_WEIGHT * region - CLEAR_SKY_LOSS * (1.0 - any_cloud);
}

float moisture_on(Ray ray, float depth)
{
    return ray.moisture.x + ray.moisture.y * depth;
}

// How far inside a cloud's outline a point is, as seen from above.
float footprint_at(vec3 point, float moisture, Cumulus cumulus)
{
    vec2 uv = point.xz * (MAP_TILES / WORLD_SIZE) - low_offset(low_drift) * MAP_TILES;
    float thermal = texture2D(low_map, uv).r - 0.5;
    float contrast = 2.3 - 1.1 * cumulus.dissipation;
    // A dissipating cloud has no thick core, so its billows break it up and let the light in.
    const float LEAST_CORE = 0.2, GROWING_CORE = 0.8;
    float growth = 1.0 - cumulus.dissipation;
    return min(contrast * thermal + moisture,
               LEAST_CORE + GROWING_CORE * growth * growth * growth * growth);
}

// The sides are upright at first, then taper, and round off at the top.
float inside_dome(float footprint, float height, Cumulus cumulus)
{
    const float UPRIGHT_HEIGHT = 0.2, TAPER = 0.9, ROUNDING = 0.55;
    float fraction = height / cumulus.top, squared = fraction * fraction;
    return footprint - max(height - UPRIGHT_HEIGHT, 0.0) * TAPER - ROUNDING * squared * squared;
}

// The noise drifts with the wind, and rises through the cloud.
vec3 noise_texel(vec3 point, float tiles, float flattening, float rise_rate, float slice)
{
    vec2 origin = vec2(low_drift.x, convection) * (VOLUME_SIDE * vec2(tiles, rise_rate));
    return point * (vec3(1.0, flattening, 1.0) * (tiles * VOLUME_SIDE / WORLD_SIZE)) -
           vec3(origin, slice);
}

// From 1 at half of the limit to 0 at the limit.
float detail_fade(float pixel, float limit)
{
    return clamp(2.0 - pixel * (2.0 / limit), 0.0, 1.0);
}

float billows_at(vec3 point, float pixel, Cumulus cumulus)
{
    const float FLATTENING = 1.6, RISE_RATE = 1.0;
    return volume_noise(
               noise_texel(point, BILLOW_TILES, FLATTENING, RISE_RATE, cumulus.billow_slice)) *
           detail_fade(pixel, BILLOW_PIXEL_LIMIT);
}

// The dome with its billows, cut off at the base. That is flat, at the condensation level, but sags
// under a thick cloud.
float inside_cloud(float dome, float height, float billows, Cumulus cumulus)
{
    float billow_weight = min(0.55 + 0.7 * height, 0.85);
    float inside = dome + billows * billow_weight;
    float flat_base = 1.9 * height - 0.3 + cumulus.base_relief * billows + 0.22 * min(inside, 0.5);
    return min(inside, flat_base);
}

// What the fine noise adds to `inside`, or takes from it. The billows bend it, so that it is drawn
// out in one place and bunched in the next.
float erosion_at(vec3 point, float pixel, float billows, Cumulus cumulus)
{
    const float FLATTENING = 1.0, RISE_RATE = 6.0;
    const float LARGEST = 0.16;              // any more would leave crumbs in the clear air
    const vec3 BEND = vec3(30.0, 16.0, 0.0); // in texels
    vec3 texel = noise_texel(point, EROSION_TILES, FLATTENING, RISE_RATE, cumulus.erosion_slice);
    return min(volume_noise(texel + BEND * billows), LARGEST) *
           detail_fade(pixel, EROSION_PIXEL_LIMIT);
}

// Fragments are torn, and the body of a cloud is smoother.
float erosion_weight(float footprint, float billows)
{
    return clamp(0.46 - 0.7 * footprint - 0.5 * billows, 0.17, 0.5);
}

// From 1 in a growing top to 0 in a base, or in a fragment that has no thermal under it.
float updraught(float footprint, float height, Cumulus cumulus)
{
    const float DISSIPATION_LOSS = 0.8;
    float rising = clamp(min(height * 4.5 - 0.6, footprint * 3.5 - 0.7), 0.0, 1.0);
    return rising * rising * (1.0 - DISSIPATION_LOSS * cumulus.dissipation);
}

// How far inside a cloud its density reaches 1. An updraught makes a crisp edge, and a fragment is
// all edge.
float edge_width(float footprint, float height, Cumulus cumulus)
{
    const float UPDRAUGHT_SHARPNESS = 14.0;
    float sharpness = clamp(1.8 + (10.0 - 4.0 * cumulus.dissipation) * footprint, 0.9, 6.0);
    return 1.0 / (sharpness + UPDRAUGHT_SHARPNESS * updraught(footprint, height, cumulus));
}
