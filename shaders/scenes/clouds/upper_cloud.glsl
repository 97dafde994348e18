// The middle and high layers, which are thin enough to be sheets.
#include "layers.glsl"
#include "lib/sky/scattering.glsl"
uniform sampler2D low_map, middle_map, high_map;
uniform vec2 middle_drift, high_drift;
uniform float ageing;

struct Layer {
    vec2 light; // what it sends the viewer, as shares of the lamp's light and the sky's
    float opacity, kilometres;
};

// A sheet is seen at a slant, for which a GPU picks too small a mipmap.
const float SHARPER = -1.6;

vec2 middle_place(vec3 ray)
{
    return ray.xz * depth_at(ray, MIDDLE_HEIGHT) / WORLD - middle_blown(middle_drift);
}

// Readings that slide past each other make cloud form and dissolve.
float middle_patches(vec2 place)
{
    float amount = middle_cover();
    float patches = 1.3 * (texture2D(low_map, place + vec2(0.0, ageing)).r - 0.5) +
                    0.4 * (texture2D(middle_map, place.yx * 3.0 - ageing, SHARPER).r - 0.5);
    return patches + 1.2 * amount - 0.62 - 0.6 * (1.0 - smoothstep(0.0, 0.15, amount));
}

float cloudlets(vec2 place)
{
    return texture2D(middle_map, place * 13.0, SHARPER).r - 0.5;
}

Layer middle_cloud(vec3 ray, vec3 lamp, float cosine)
{
    vec2 place = middle_place(ray), lampward = lamp.xz / WORLD;
    float patches = middle_patches(place);
    float grain = 0.35 * (texture2D(middle_map, place.yx * 47.0, SHARPER).r - 0.5);
    float here = cloudlets(place);
    float beside = 0.5 * (cloudlets(place + 0.06 * lampward) + cloudlets(place + 0.2 * lampward));

    // Toward a patch's edge the cloudlets grow faint, and not small.
    float body = smoothstep(-0.2, 0.35, patches);
    float thickness = body * max(here + grain + 0.12 + 0.3 * patches, 0.0);
    float optical = 17.0 * thickness * thickness + 0.1 * body * body;
    float kilometres = length(ray) * depth_at(ray, MIDDLE_HEIGHT);
    // A high sun shines through it, and a low one picks out its sides and its underside.
    float grazing = 1.0 - smoothstep(0.0, 0.35, lamp.y);
    float relief = exp2(mix(2.5, 5.0, grazing) * (here - beside) * min(optical, 1.0));
    float direct = relief * (0.55 / (1.0 + mix(0.25, 0.1, grazing) * optical) +
                             0.14 * scattering_lobe(cosine, 0.7) * exp2(-0.6 * optical));
    return Layer(vec2(direct, 0.8 / (1.0 + 0.12 * optical)),
                 1.0 - exp2(-optical * sqrt(kilometres / MIDDLE_HEIGHT)), kilometres);
}

Layer high_cloud(vec3 ray, float cosine)
{
    float depth = depth_at(ray, HIGH_HEIGHT), amount = high_cover();
    vec2 place = ray.xz * depth / WORLD - high_blown(high_drift);
    // These matrices turn and scale the map, and still let it repeat within WORLD.
    float tails = texture2D(high_map, mat2(4.0, 1.0, -1.0, 4.0) * place, SHARPER).r;
    float fibres = texture2D(high_map, mat2(9.0, 5.0, -5.0, 9.0) * place + ageing, SHARPER).r;
    float bands = texture2D(middle_map, place.yx - ageing, 3.0).r - 0.5;
    float patches = smoothstep(0.0, 0.7, 3.0 * bands + 1.4 * amount - 0.35) * min(8.0 * amount, 1.0);
    float optical = patches * (0.12 * amount * amount + 0.35 * fibres * fibres + tails * tails * (0.7 + 1.8 * fibres));
    float kilometres = length(ray) * depth;
    return Layer(vec2(0.5 + 0.2 * scattering_lobe(cosine, 0.72), 0.7),
                 1.0 - exp2(-0.55 * optical * sqrt(kilometres / HIGH_HEIGHT)), kilometres);
}
