// Sheets of cloud with the moon behind them, as a premultiplied overlay. The veil is high and thin,
// and glows more the more of it there is, as does any cirrus above it. The scud passes in front. It
// glows at its edges, and farther in it blocks the light, the veil's too. The shreds are nearest,
// and lie in the shade of the rest, so they are dark except where they are thin and cross the moon.
// Mist, rain and snow are in front of them all.
#include "clouds_varyings.glsl"
#include "covers.glsl"
#include "lib/dither.glsl"
uniform sampler2D veil_tile, scud_tile, wisp_tile, cloudlet_tile, cirrus_tile, halo;
uniform vec2 veil_drift, cloudlet_drift, cirrus_drift;

const float TEARING = 0.005; // how far wisps push a sheet's outline, in tiles
const float VEIL_CONTRAST = 4.5, VEIL_WISPS = 0.75, SCUD_WISPS = 0.55;
const float SHRED_WISPS = -0.85, SHRED_GREY = 0.24; // the darkest they get
const float SHRED_BLUR = 1.0; // the wisps give them detail, and a smaller mipmap saves traffic
const float VEIL_DENSITY = 0.19, SCUD_DENSITY = 1.7;
const float SHADING = 6.0, WISP_SHADING = 0.4, SELF_SHADING = 0.6;
const float VEIL_GLOW = 1.9, SILVER_LINING = 2.3;
const float VEIL_OPACITY = 0.19, SHRED_OPACITY = 1.4, VEIL_DIFFUSION = 0.4; // beside the scud's
const float HIDING = 0.3;                         // how steeply cloud hides the moon
const float BLEEDING = 1.9;                       // how brightly it glows along the lit limb
const float NIGHT_BLUE = -0.19, GREEN_LOSS = 0.2; // as warmth, and beside it

const float CLOUDLET_CONTRAST = 3.4, CLOUDLET_BODY = 0.8, CLOUDLET_LEVELLING = 0.68;
const float LARGER = 0.58, CLOUDLET_OPACITY = 0.6, CIRRUS_OPACITY = 1.5, CIRRUS_BLUR = 1.5;
const float CIRRUS_DENSITY = 4.0, CIRRUS_GAPS = 0.19, CIRRUS_SPREAD = 0.43, CIRRUS_LEVELLING = 0.38;
const float CIRRUS_FULL = 0.25;     // with less cover than this, it also fades
const vec2 CIRRUS = vec2(1.0, 2.0); // whole numbers, which draw its fibres finer
const float MIST_PATCHINESS = 1.7;
const vec3 MIST = vec3(0.92, -0.09, 1.0); // its grey, warmth and alpha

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

// The place in a tile that is larger than the veil's, and has a drift of its own.
vec2 larger(vec2 place, vec2 drift)
{
    return LARGER * place + VEIL * (LARGER * veil_drift - drift);
}

float veil_depth()
{
    float wisps = tile(wisp_tile, v_veil.zw);
    vec2 place = v_veil.xy + TEARING * wisps;
    float body = VEIL_CONTRAST * tile(veil_tile, place) + v_weather.x;
    // Left to thicken, the cloudlets would merge into a blank.
    float cloudlets = CLOUDLET_CONTRAST * tile(cloudlet_tile, larger(place, cloudlet_drift)) -
                      CLOUDLET_LEVELLING * max(body - CLOUDLET_BODY, 0.0);
    return VEIL_DENSITY * depth(body + mottling() * cloudlets + VEIL_WISPS * wisps);
}

float cirrus_depth()
{
    float ice = texture2D(cirrus_tile, CIRRUS * larger(v_veil.xy, cirrus_drift), CIRRUS_BLUR).r;
    ice -= CIRRUS_LEVELLING * ice * ice; // or its tufts would outshine its fibres
    ice += CIRRUS_SPREAD * high_cover() - CIRRUS_GAPS;
    return CIRRUS_DENSITY * min(high_cover(), CIRRUS_FULL) * depth(ice);
}

// The depths of the scud and the shreds. `relief` is over 1 on a slope that faces the moon, and
// under 1 behind thicker cloud.
vec2 low_depths(float shred_body, out float relief)
{
    float wisps = tile(wisp_tile, v_scud.zw);
    float body = tile(scud_tile, v_scud.xy + TEARING * wisps);
    vec2 amounts = v_contrast * vec2(body, shred_body) + v_weather.yz;
    amounts = max(amounts + vec2(SCUD_WISPS, SHRED_WISPS) * wisps, 0.0);
    float slope = body - tile(scud_tile, v_moonward);
    relief = exp2(SHADING * slope + WISP_SHADING * wisps - SELF_SHADING * amounts.x);
    return vec2(SCUD_DENSITY, 1.0) * amounts * amounts;
}

void main()
{
    // In this order, and with no branch, the reads just fit the registers of two VC4 threads.
    float relief;
    float shred_body = texture2D(veil_tile, v_shreds, SHRED_BLUR).r - 0.5;
    vec2 low = low_depths(shred_body, relief);
    float scud = low.x, shreds = low.y;
    float cirrus = cirrus_depth(), veil = cirrus + veil_depth();
    vec2 moon = texture2D(halo, v_halo).rg;
    float limb = BLEEDING * moon.r, face = moon.g;

    // The moon is far brighter than the display's white. So thin cloud hardly dims it, and then a
    // little more takes it away altogether.
    float through = exp2(-scud), past_shreds = exp2(-shreds);
    float opacity = VEIL_OPACITY + CLOUDLET_OPACITY * mottling() * veil;
    float hidden = scud + opacity * veil + CIRRUS_OPACITY * cirrus + SHRED_OPACITY * shreds;
    float direct = exp2(-hidden * (v_hiding + HIDING * hidden)) * past_shreds;

    // Light adds up in proportion, and the display takes roughly its square root.
    float glow = VEIL_GLOW - VEIL_GLOW * exp2(-veil);
    float once = (v_light.x + limb) * through * (glow + SILVER_LINING * scud * relief);
    once += limb * shreds * direct;
    float often = v_light.y * mix(relief, VEIL_DIFFUSION * glow, through * past_shreds);
    // Little of the glow is left where the face is clear, so that its seas show.
    float light = (once + often) * (1.0 - face * direct) + 1e-7;
    float shade = SHRED_GREY + (1.0 - SHRED_GREY) * past_shreds;
    float grey = shade * light * inversesqrt(light + light * light); // highlights roll off

    // Warmth adds to red and takes from blue. Thin cloud has the most, and highlights are white.
    float warmth = (grey - grey * grey) * (NIGHT_BLUE + shade * (0.4 + 0.6 * through) * v_warmth);

    // The glow takes up some of the display's range, and the moon behind it gets the rest.
    vec3 clouds = vec3(grey, warmth, 1.0 - direct * (1.0 - grey));
#ifdef WEATHER_KNOWN
    float mist = v_mist * (1.0 - MIST_PATCHINESS * shred_body) * (0.5 + 0.5 * shade);
    clouds = mix(clouds, MIST, min(mist * (1.0 + 0.2 * limb) * (1.0 - 0.85 * face * direct), 1.0));
#endif
    // With one grain for both, what the colour gains in rounding, the sky behind it loses.
    clouds.xz += (fract(v_grain) - 0.5) * DITHER_SPAN;
    vec3 tint = vec3(clouds.y, -GREEN_LOSS * abs(clouds.y), -clouds.y);
    gl_FragColor = vec4(clouds.x + tint, clouds.z);
}
