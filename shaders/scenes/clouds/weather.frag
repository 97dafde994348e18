// The light of the deck, and what lies in front of it, as panels.glsl lays them out.
#ifdef OPENING
#include "blank.frag"
#else
#include "fog.glsl"
#include "lib/dither.glsl"
#include "panel_drawing.glsl"

uniform sampler2D dither;

// The deck is thick here and thin there over many kilometres. It is heaviest overhead, and thins
// toward the horizon and round the light.
float deck_mass(vec3 view_dir, Lighting lighting, Coverage coverage)
{
    const mat2 LATTICE = mat2(6.0, 1.0, -2.0, 7.0);
    vec2 uv = view_dir.xz * (1.7 / WORLD_SIZE) / (view_dir.y + 0.13) - low_offset(low_drift);
    float patches = texture2D(veil_map, LATTICE * uv + convection, 1.0).r - 0.5;
    float rain = rainfall(coverage), deck = deck_cover(coverage);
    return 0.14 + 0.14 * coverage.low + 0.8 * patches + (0.25 + 0.1 * rain) * smoothstep(0.02, 0.25, view_dir.y) +
           sqrt(rain) * (0.45 * shower_base(view_dir) - 0.15) - 0.15 * near_light(view_dir, 30.0, lighting) - 0.05 * snowfall(coverage) -
           0.3 * (1.0 - deck) - 0.9 * pow(1.0 - deck + 1e-6, 5.0);
}

void main()
{
    float panel = this_panel();
    vec3 view_dir = panel_view();
    float structure = smoothstep(-0.04, 0.005, view_dir.y);
    view_dir = normalize(vec3(view_dir.x, max(view_dir.y, 0.0), view_dir.z));
    Lighting lighting = key_lighting();
    Coverage coverage = key_coverage();
    Palette palette = overcast_palette(view_dir, lighting, coverage);
    Veil veil = veil_along(view_dir, structure, palette, lighting, coverage);
    vec4 code = vec4(0.0);
    float grain = dithered(vec3(0.0), dither, gl_FragCoord.xy).r;
    if (panel == WEATHER_AMOUNTS) {
        code = vec4(sqrt(veil.transmittance), disc_transmittance(view_dir, lighting, coverage),
                    (deck_mass(view_dir, lighting, coverage) - LEAST_MASS) / MASS_SPAN, structure * rainbow_strength(view_dir, lighting, coverage)) + grain;
    } else {
        vec3 light = panel == WEATHER_SHADE ? palette.shade : panel == WEATHER_GLOW ? palette.glow : log2((veil.light + 1e-6) / (1.0 + 1e-5 - veil.transmittance));
        code = encode_doublings(panel, light, overcast_brightness(lighting)) + vec4(vec3(grain), 0.0);
    }
    gl_FragColor = code;
}
#endif
