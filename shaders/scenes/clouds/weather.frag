// The deck, and the veil of fog and rain in front of it, as panels.glsl lays them out.
#ifdef OPENING
#include "blank.frag"
#else
#include "deck_march.glsl"
#include "fog.glsl"
#include "lib/dither.glsl"
#include "panel_drawing.glsl"

uniform sampler2D dither;

// Of every panel but the folds. `structure` is as veil_along() takes it.
vec4 light_code(float panel, vec3 view_dir, float structure, Lighting lighting, Coverage coverage)
{
    // The shade and the glow are the tones 0 and 1.
    float tone = float(panel == WEATHER_GLOW), opacity = 0.0;
    if (panel >= WEATHER_VEIL) {
        Veil veil = veil_along(view_dir, structure, lighting, coverage);
        tone = veil_tone(veil);
        opacity = 1.0 - veil.transmittance;
    }
    if (panel == WEATHER_AMOUNTS)
        return vec4(sqrt(opacity), disc_transmittance(view_dir, lighting, coverage),
                    structure * rainbow_strength(view_dir, lighting, coverage),
                    veil_smoothness(coverage));
    return encode_doublings(panel, toned(overcast_palette(view_dir, lighting, coverage), tone),
                            overcast_brightness(lighting));
}

// Below the horizon, everything is as it is on the horizon. The last read is in a branch so that
// VC4's compiler does not try for two threads, for which it would run out of registers and lose
// memory.
void main()
{
    float panel = this_panel();
    vec3 view_dir = panel_view();
    float structure = smoothstep(-0.06, 0.0, view_dir.y);
    view_dir = normalize(vec3(view_dir.x, max(view_dir.y, 0.0), view_dir.z));
    gl_FragColor = vec4(0.0);
    if (has_veil()) {
        vec4 code = panel == WEATHER_FOLDS
                        ? encode_folds(deck_folds(view_dir, key_lighting(), key_coverage()))
                        : light_code(panel, view_dir, structure, key_lighting(), key_coverage());
        gl_FragColor = vec4(dithered(code.rgb, dither, gl_FragCoord.xy), code.a);
    }
}
#endif
