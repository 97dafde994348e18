// Three sheets of cloud with the moon behind them, as a premultiplied overlay. The veil is high and
// thin, and glows more the more of it there is. The scud passes in front. It glows at its edges,
// and farther in it blocks the light, the veil's too. The shreds are nearest, and lie in the shade
// of the rest, so they only darken what is behind them.
#include "clouds_varyings.glsl"
#include "lib/dither.glsl"
uniform sampler2D veil_tile, scud_tile, wisp_tile;

const float TEARING = 0.005; // how far wisps push a sheet's outline, in tiles
const float VEIL_CONTRAST = 4.5, VEIL_WISPS = 0.75, SCUD_WISPS = 0.55;
const float SHRED_CONTRAST = 4.8, SHRED_WISPS = 0.5, SHRED_GREY = 0.25; // the darkest they get
const float VEIL_DENSITY = 0.19, SCUD_DENSITY = 1.7;
const float SHADING = 6.0, WISP_SHADING = 0.4;
const float VEIL_GLOW = 1.9, SILVER_LINING = 1.7;
const float VEIL_OPACITY = 0.19, VEIL_DIFFUSION = 0.4; // beside the scud's

float tile(sampler2D map, vec2 place)
{
    return texture2D(map, place).r - 0.5;
}

// Optical depth, which grows from nothing so gently that a cloud has no outline.
float depth(float amount)
{
    amount = max(amount, 0.0);
    return amount * amount;
}

float veil_depth()
{
    float wisps = tile(wisp_tile, v_veil.zw);
    float body = tile(veil_tile, v_veil.xy + TEARING * wisps);
    return VEIL_DENSITY * depth(VEIL_CONTRAST * body + VEIL_WISPS * wisps + v_weather.x);
}

// `relief` is over 1 on a slope that faces the moon, and under 1 behind thicker cloud.
float scud_depth(float wisps, out float relief)
{
    float body = tile(scud_tile, v_scud.xy + TEARING * wisps);
    relief = exp2(SHADING * (body - tile(scud_tile, v_moonward)) + WISP_SHADING * wisps);
    return SCUD_DENSITY * depth(v_weather.z * body + SCUD_WISPS * wisps + v_weather.y);
}

float shred_depth(float wisps)
{
    return depth(SHRED_CONTRAST * tile(veil_tile, v_shreds.xy) - SHRED_WISPS * wisps + v_shreds.z);
}

void main()
{
    float relief;
    float veil = veil_depth();
    float low_wisps = tile(wisp_tile, v_scud.zw);
    float scud = scud_depth(low_wisps, relief);
    float shade = SHRED_GREY + (1.0 - SHRED_GREY) / (1.0 + shred_depth(low_wisps));

    // Light adds up in proportion, and the display takes roughly its square root.
    float through = exp2(-scud);
    float glow = VEIL_GLOW - VEIL_GLOW * exp2(-veil);
    float once = v_light.x * through * (glow + SILVER_LINING * scud * relief);
    float seeping = relief * (0.75 + 0.3 * glow) / (1.0 + 0.25 * scud);
    float often = v_light.y * mix(seeping, VEIL_DIFFUSION * glow, through);
    float light = once + often + 1e-7;
    float purity = mix(0.3, 1.3 - 0.4 * glow, through); // the thinnest cloud has the best colours
    vec3 colour = (light + once * purity * v_corona) * inversesqrt(light);

    // The glow takes up some of the display's range, and the moon behind it gets the rest.
    float seen = exp2(-v_hiding * (scud + VEIL_OPACITY * veil)) * (1.0 - colour.g);
    // With one grain for both, what the colour gains in rounding, the sky behind it loses.
    gl_FragColor = vec4(colour * shade, 1.0 - seen * shade) + even_grain(gl_FragCoord.xy);
}
