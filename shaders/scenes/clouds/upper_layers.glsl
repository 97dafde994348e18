// The shape and in-scattering of the altocumulus and the cirrus, which are thin enough to be drawn
// as flat sheets. Reads of a map that slide past each other make cloud form and dissolve. Each
// lattice turns and stretches its map.
#include "cloud_maps.glsl"
#include "coverage.glsl"
#include "thin_scattering.glsl"
uniform sampler2D middle_map, high_map;

struct Sheet {
    float direct, ambient; // its in-scattering, as shares of those two lights
    float opacity;
};

const float LOWEST_LIGHT = -0.2; // the sine of an altitude from which it lights nothing
const vec3 RELIEF_WEIGHTS = vec3(1.2, 0.7, 0.9); // of the folds, the cloudlets and the banks
const mat2 FOLD_LATTICE = mat2(4.0, 6.0, 8.0, -3.0);

vec2 altocumulus_uv(vec3 ray)
{
    return ray.xz * depth_at_height(ray, MIDDLE_HEIGHT) / WORLD_SIZE -
           middle_offset(low_drift, shear);
}

float bank_noise(vec2 uv)
{
    const mat2 LATTICE = mat2(2.0, -1.0, 1.0, 3.0);
    const float CONTRAST = 1.25;
    return CONTRAST * map_noise(veil_map, LATTICE * uv + vec2(0.0, evolution));
}

// From the largest shapes to the smallest, altocumulus has banks, folds and cloudlets. This is
// positive inside a bank.
float bank_from(float noise, Coverage coverage)
{
    const float COVERAGE_GAIN = 1.2, THRESHOLD = 0.6;
    const float CLOSURE_GAIN = 0.1, CLEAR_SKY_LOSS = 0.6;
    float closure = middle_closure(coverage), any_cloud = smoothstep(0.0, 0.15, coverage.middle);
    return noise + COVERAGE_GAIN * coverage.middle - THRESHOLD + CLOSURE_GAIN * closure -
           CLEAR_SKY_LOSS * (1.0 - any_cloud);
}

float folds_at(vec2 uv)
{
    return map_noise(veil_map, FOLD_LATTICE * uv - evolution);
}

float cloudlets_at(vec2 uv)
{
    const float TILES = 16.0;
    return map_noise(middle_map, uv * TILES);
}

// Parallax mapping: thick parts hang lower, and so show their sides.
vec2 parallax_offset(float fold, vec3 view_dir, Coverage coverage)
{
    const float OPEN_RELIEF = 0.35, CLOSED_RELIEF = 0.9; // in kilometres
    const float HORIZON_SINE = 0.08;
    float relief = mix(OPEN_RELIEF, CLOSED_RELIEF, middle_closure(coverage));
    return view_dir.xz * (fold * relief / (WORLD_SIZE * (view_dir.y + HORIZON_SINE)));
}

// How much the altocumulus thins toward the light. `relief` is the same sum at `uv` itself.
float slope_toward(vec3 light_dir, vec2 uv, float relief, float cloudlet_weight)
{
    const float FOLD_STEP = 0.25, CLOUDLET_STEP = 0.08, BANK_STEP = 2.0; // in kilometres
    vec2 to_light = light_dir.xz / WORLD_SIZE;
    return relief -
           dot(RELIEF_WEIGHTS, vec3(folds_at(uv + FOLD_STEP * to_light),
                                    cloudlet_weight * cloudlets_at(uv + CLOUDLET_STEP * to_light),
                                    bank_noise(uv + BANK_STEP * to_light)));
}

// Returns its optical depth and its slope.
vec2 altocumulus_shape(vec3 view_dir, vec3 light_dir, Coverage coverage)
{
    const float GRAIN_TILES = 53.0, PATCH_TILES = 5.0, BANK_EDGE = -0.2;
    vec2 uv = altocumulus_uv(view_dir), shape = vec2(0.0);
    float broad_fold = texture2D(veil_map, FOLD_LATTICE * uv - evolution, BLURRED_BIAS).r - 0.5;
    uv -= parallax_offset(broad_fold, view_dir, coverage);
    float noise = bank_noise(uv), bank = bank_from(noise, coverage), fold = folds_at(uv);
    if (bank + 0.5 * fold > BANK_EDGE) {
        float closure = middle_closure(coverage), cloudlet = cloudlets_at(uv);
        float grain = (1.0 - 0.6 * closure) * map_noise(veil_map, uv.yx * GRAIN_TILES);
        // Some patches are smooth, and some have broken up into cloudlets.
        float cloudlet_weight =
            mix(0.08, 0.02, closure) +
            mix(0.55, 0.12, closure) *
                smoothstep(-0.1, 0.15, map_noise(veil_map, uv.yx * PATCH_TILES + 0.4));
        // Toward a bank's edge the cloudlets grow faint, and not small.
        float density = smoothstep(BANK_EDGE, 0.25, bank + 0.5 * fold);
        float thickness =
            density *
            max(0.12 + 0.55 * bank + 0.5 * fold + cloudlet_weight * cloudlet + 0.3 * grain, 0.0);
        shape.x = mix(15.0, 27.0, closure) * thickness * thickness +
                  (0.1 + 1.5 * closure) * density * density;
        float relief = dot(RELIEF_WEIGHTS, vec3(fold, cloudlet_weight * cloudlet, noise));
        if (light_dir.y > LOWEST_LIGHT)
            shape.y = slope_toward(light_dir, uv, relief, cloudlet_weight);
    }
    return shape;
}

// `shape` is what altocumulus_shape() returns.
Sheet altocumulus(vec2 shape, vec3 view_dir, vec3 light_dir, Coverage coverage)
{
    float optical_depth = shape.x, slope = shape.y, closure = middle_closure(coverage);
    float range = depth_at_height(view_dir, MIDDLE_HEIGHT);

    // A high sun shines through the sheet, and a low one picks out its sides and its underside.
    float grazing = 1.0 - smoothstep(0.0, 0.35, light_dir.y);
    float relief = exp2(mix(2.0 - closure, 4.5, grazing) * slope * min(optical_depth, 1.0));
    float multiple = mix(0.62, 0.55, grazing), falloff = mix(0.25, 0.7, grazing);
    float phase = forward_scattering(min(dot(view_dir, light_dir), 1.0));
    const float SQUARE_FALLOFF = 0.04, CLOSURE_LOSS = 0.9;
    float transmittance = exp2(-0.6 * optical_depth);
    float direct =
        relief * (multiple / (1.0 + (falloff + SQUARE_FALLOFF * optical_depth) * optical_depth) +
                  (1.0 - CLOSURE_LOSS * closure) * phase * transmittance);
    float ambient = 0.75 / (1.0 + 0.2 * optical_depth);
    float slant = sqrt(range / MIDDLE_HEIGHT);
    return Sheet(direct, ambient, 1.0 - exp2(-optical_depth * slant));
}

float cirrus_opacity(vec3 view_dir, Coverage coverage)
{
    float range = depth_at_height(view_dir, HIGH_HEIGHT), amount = coverage.high;
    vec2 uv = view_dir.xz * range / WORLD_SIZE - high_offset(low_drift, shear);
    const mat2 TAIL_LATTICE = mat2(4.0, 1.0, -1.0, 4.0);
    float tails = texture2D(high_map, TAIL_LATTICE * uv, SHARP_BIAS).r;
    const mat2 FIBRE_LATTICE = mat2(9.0, 5.0, -5.0, 9.0);
    float fibres = texture2D(high_map, FIBRE_LATTICE * uv + evolution, SHARP_BIAS).r;
    const mat2 BAND_LATTICE = mat2(0.0, 1.0, 2.0, 1.0);
    float bands = map_noise(veil_map, BAND_LATTICE * uv - evolution);
    float patches = smoothstep(0.0, 0.9, 2.2 * bands + 1.4 * amount - 0.3) * min(8.0 * amount, 1.0);
    float thickness = patches * (0.3 * amount * amount + 0.35 * fibres * fibres +
                                 tails * tails * (0.7 + 1.8 * fibres));

    const float EXTINCTION = 0.55;
    float slant = sqrt(range / HIGH_HEIGHT);
    return 1.0 - exp2(-EXTINCTION * thickness * slant);
}
