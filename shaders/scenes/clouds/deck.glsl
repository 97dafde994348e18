// The deck is the sheet of cloud that closes the sky. The pass `weather` finds its folds, and a key
// adds the detail. Its thickness is about 0 in its brightest places and 1 in its darkest.
#include "cloud_maps.glsl"
#include "panels.glsl"

// Where a ray meets the deck, as a share of WORLD_SIZE. The horizon is drawn nearer than it is, so
// that far folds keep some height.
vec2 deck_ray(vec3 view_dir)
{
    const float BASE = 1.45, HORIZON_SINE = 0.085;
    return view_dir.xz * (BASE / WORLD_SIZE) / (abs(view_dir.y) + HORIZON_SINE);
}

// The ragged edges of the folds are too fine for a panel. So it has the thickness that is seen for
// three values of the noise that frays them, which are this far apart.
const float FRAYING_STEP = 0.26;

struct Folds {
    vec3 thickness;
    float solidity; // the deck has a gap where this is 0 or less, and is opaque from about 1
};

const vec4 LEAST_FOLDS = vec4(-0.35, -0.35, -0.35, -1.5), FOLDS_SPAN = vec4(1.7, 1.7, 1.7, 4.0);

vec4 encode_folds(Folds folds)
{
    return (vec4(folds.thickness, folds.solidity) - LEAST_FOLDS) / FOLDS_SPAN;
}

Folds decode_folds(vec4 code)
{
    vec4 values = LEAST_FOLDS + FOLDS_SPAN * code;
    return Folds(values.rgb, values.a);
}

// However its edges are frayed, nothing shows through it.
bool is_opaque(Folds folds)
{
    const float SOLIDITY = 1.9;
    return folds.solidity > SOLIDITY;
}

// Ragged scraps hang under the deck, and are darker than it is.
float with_scud(float tone, float inside, float rise)
{
    const float EDGE_WIDTH = 0.12, MOST_OPACITY = 0.75, FADE_RATE = 8.0;
    const float SHADING = 0.5, EDGE_TONE = 0.17, DARKENING = 0.7;
    float opacity = smoothstep(0.0, EDGE_WIDTH, inside) * min(FADE_RATE * rise, MOST_OPACITY);
    return mix(tone, SHADING * tone + EDGE_TONE - DARKENING * inside, opacity);
}

// Returns its tone, as toned() takes it, and its opacity. The detail fades at the horizon.
vec2 detailed_deck(Folds folds, vec3 view_dir)
{
    const mat2 EDGE_LATTICE = mat2(-37.0, 23.0, 15.0, 27.0);
    const mat2 MOTTLE_LATTICE = mat2(37.0, -35.0, 27.0, 29.0);
    const mat2 SCUD_LATTICE = mat2(-23.0, -9.0, 8.0, -18.0);
    const mat2 WISP_LATTICE = mat2(33.0, 13.0, -9.0, 24.0);
    const float WISP_WEIGHT = 0.19;
    const float FADE_RATE = 25.0, GAP_FRAYING = 2.6, DARK_MOTTLING = 0.17, BRIGHT_MOTTLING = 0.36;
    const float SCUD_FRAYING = 0.3, SCUD_UNDER_THICK = 0.2, SCUD_THRESHOLD = 0.21;
    float rise = max(view_dir.y, 0.0), detail = min(FADE_RATE * rise, 1.0);
    vec2 uv = deck_ray(view_dir) - low_offset(low_drift);
    float edge = detail * map_noise(veil_map, EDGE_LATTICE * uv + 4.0 * convection);
    edge += WISP_WEIGHT * detail * map_noise(wisp_map, WISP_LATTICE * uv - 5.0 * convection);
    float mottle = detail * map_noise(veil_map, MOTTLE_LATTICE * uv - 3.0 * convection);
    float scud = map_noise(veil_map, SCUD_LATTICE * uv - convection) + SCUD_FRAYING * edge +
                 SCUD_UNDER_THICK * folds.thickness.y - SCUD_THRESHOLD;
    float tone = 1.0 - mix(folds.thickness.y, edge < 0.0 ? folds.thickness.x : folds.thickness.z,
                           min(abs(edge) / FRAYING_STEP, 1.0));
    tone -= mix(DARK_MOTTLING, BRIGHT_MOTTLING, tone) * mottle;
    return vec2(with_scud(tone, scud, rise),
                smoothstep(0.0, 1.0, folds.solidity + GAP_FRAYING * edge));
}
