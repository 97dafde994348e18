// The shape of the deck: the sheet of cloud that closes the sky, and hangs down in folds. Its
// thickness is about 0 in its brightest places and 1 in its darkest.
#include "cloud_maps.glsl"
#include "loops.glsl"

// The `tone` is 0 where the deck has the colour of its shade, and 1 where it has that of its glow.
struct Deck {
    float tone, opacity;
};

struct Fold {
    float thickness, transmittance;
};

// The horizon is drawn nearer than it is, so that far folds keep some height.
const float DECK_HORIZON_SINE = 0.085;

// A ray march up through the folds, in which a thick one hangs low and hides the thinner cloud
// beyond it. The map is blurred to the length of a step, so that no slices show. `mass` is added
// to the thickness, and `fraying` moves only the outlines.
Fold fold_along(vec2 uv, vec2 ray, float rise, float mass, float fraying)
{
    const mat2 LATTICE = mat2(22.0, 7.0, -6.0, 22.0);
    const float STEP = 0.125, NEAREST = -0.15, RELIEF = 0.42, PIXELS_PER_STEP = 42.0;
    const float CONTRAST = 1.5, EDGE_WIDTH = 0.36;
    float bias = log2(PIXELS_PER_STEP * (rise + DECK_HORIZON_SINE)), hang = fraying - 0.95;
    vec2 at = LATTICE * (uv + NEAREST * ray);
    vec2 stride = LATTICE * ray * (RELIEF * STEP);
    Fold fold = Fold(0.0, 1.0);
    float thickness = 0.0;
    for (int i = 0; i < UNTIL_BREAK; i++) {
        if (i > 8)
            break;
        thickness = mass + CONTRAST * (texture2D(veil_map, at, bias).r - 0.5);
        float lost = fold.transmittance * smoothstep(0.0, EDGE_WIDTH, thickness + hang);
        fold = Fold(fold.thickness + lost * thickness, fold.transmittance - lost);
        hang += STEP;
        at += stride;
    }
    return Fold(fold.thickness + fold.transmittance * thickness, fold.transmittance);
}

// Ragged scraps hang under the deck, and are darker than it is.
float with_scud(float tone, float inside, float rise)
{
    const float EDGE_WIDTH = 0.19, MOST_OPACITY = 0.8;
    float opacity = smoothstep(0.0, EDGE_WIDTH, inside) * min(8.0 * rise, MOST_OPACITY);
    return mix(tone, 0.5 * min(tone, 0.9) + 0.17 - 0.7 * inside, opacity);
}

// `mass` is its broad thickness, and `cover` is as deck_cover() gives it.
Deck deck_along(vec3 view_dir, float mass, float cover)
{
    const mat2 EDGE_LATTICE = mat2(-37.0, 23.0, 15.0, 27.0);
    const mat2 SKIN_LATTICE = mat2(37.0, -35.0, 27.0, 29.0);
    const mat2 SCUD_LATTICE = mat2(-23.0, -9.0, 8.0, -18.0);
    const float BASE = 1.45, FRAYING = 0.45, HORIZON_TONE = 0.8;
    float rise = max(view_dir.y, 0.0);
    vec2 ray = view_dir.xz * (BASE / WORLD_SIZE) / (rise + DECK_HORIZON_SINE);
    vec2 uv = ray - low_offset(low_drift);
    float edge = map_noise(veil_map, EDGE_LATTICE * uv + 4.0 * convection);
    float skin = map_noise(veil_map, SKIN_LATTICE * uv - 3.0 * convection);
    float scud = map_noise(veil_map, SCUD_LATTICE * uv - convection) + 0.3 * edge + 0.3 * mass - 0.25;
    Fold fold = fold_along(uv, ray, rise, mass + 0.15 * edge, 0.3 * edge);
    float tone = 1.0 - fold.thickness;
    tone = with_scud(tone - (0.18 + 0.3 * tone) * skin, scud, rise);
    float opacity = 1.0 - fold.transmittance * clamp(4.0 - 4.0 * cover, 0.0, 1.0);
    float nearness = min(30.0 * rise, 1.0);
    return Deck(mix(HORIZON_TONE, tone, nearness), mix(cover, opacity, nearness));
}
