// Sheets of cloud with the moon behind them, as a premultiplied overlay. The veil is high and thin,
// and glows more the more of it there is, as does any cirrus above it. The scud passes in front. It
// glows at its edges, and farther in it blocks the light, the veil's too. The shreds are nearest,
// and lie in the shade of the rest, so they only darken what is behind them. Mist, rain and snow
// are in front of them all.
#include "clouds_varyings.glsl"
#include "covers.glsl"
#include "lib/dither.glsl"
uniform sampler2D veil_tile, scud_tile, wisp_tile, cloudlet_tile, cirrus_tile, flakes;
uniform vec2 veil_drift, cloudlet_drift, cirrus_drift;
uniform float rain_fall, snow_fall;

const float TEARING = 0.005; // how far wisps push a sheet's outline, in tiles
const float VEIL_CONTRAST = 4.5, VEIL_WISPS = 0.75, SCUD_CONTRAST = 5.5, SCUD_WISPS = 0.55;
const float SHRED_CONTRAST = 4.8, SHRED_WISPS = 0.5, SHRED_GREY = 0.25; // the darkest they get
const float VEIL_DENSITY = 0.19, SCUD_DENSITY = 1.7;
const float SHADING = 6.0, WISP_SHADING = 0.4;
const float VEIL_GLOW = 1.9, SILVER_LINING = 1.7;
const float VEIL_OPACITY = 0.19, VEIL_DIFFUSION = 0.4; // beside the scud's

const float CLOUDLET_CONTRAST = 3.4, CLOUDLET_BODY = 0.8, CLOUDLET_LEVELLING = 0.68;
const float LARGER = 0.58, CLOUDLET_OPACITY = 1.6, CIRRUS_BLUR = 1.5;
const float CIRRUS_DENSITY = 4.0, CIRRUS_GAPS = 0.19, CIRRUS_SPREAD = 0.43, CIRRUS_LEVELLING = 0.38;
const float CIRRUS_FULL = 0.25;     // with less cover than this, it also fades
const vec2 CIRRUS = vec2(1.0, 2.0); // whole numbers, which draw its fibres finer
const float MIST_PATCHINESS = 1.7;
const vec3 SPOT_BRIGHTNESS = vec3(0.65, 0.75, 0.6); // from far to near
const vec4 MIST = vec4(0.88, 0.93, 1.0, 1.0);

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

// `relief` is over 1 on a slope that faces the moon, and under 1 behind thicker cloud.
float scud_depth(float wisps, out float relief)
{
    float body = tile(scud_tile, v_scud.xy + TEARING * wisps);
    relief = exp2(SHADING * (body - tile(scud_tile, v_moonward)) + WISP_SHADING * wisps);
    body *= SCUD_CONTRAST * v_contrast;
    return SCUD_DENSITY * depth(body + SCUD_WISPS * wisps + v_weather.y);
}

float shred_depth(float body, float wisps)
{
    return depth(SHRED_CONTRAST * body - SHRED_WISPS * wisps + v_shreds.z);
}

// Rain or snow at three depths. The nearer are larger, and fall faster. The phases are multiplied
// by whole numbers, so that nothing jumps when they wrap.
float falling()
{
    float fallen = snowing() ? snow_fall : rain_fall;
    vec2 far = vec2(v_fall.x, v_fall.y + 2.0 * fallen);
    vec2 middle = vec2(0.73 * v_fall.x + 2.0 * v_fall.z, 0.73 * v_fall.y + 3.0 * fallen);
    vec2 near = vec2(0.41 * v_fall.x - v_fall.z, 0.41 * v_fall.y + 3.0 * fallen);
    vec3 spots =
        vec3(texture2D(flakes, far).r, texture2D(flakes, middle).g, texture2D(flakes, near).b);
    return v_spots.x * dot(max(spots - v_spots.y, 0.0), SPOT_BRIGHTNESS);
}

void main()
{
    // In this order, and with no branch, the reads just fit the registers of two VC4 threads.
    float relief;
    float low_wisps = tile(wisp_tile, v_scud.zw);
    float scud = scud_depth(low_wisps, relief);
    float shreds = tile(veil_tile, v_shreds.xy);
#ifdef WEATHER_KNOWN
    float spots = falling();
#endif
    float veil = cirrus_depth() + veil_depth();
    float shade = SHRED_GREY + (1.0 - SHRED_GREY) / (1.0 + shred_depth(shreds, low_wisps));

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
    float opacity = VEIL_OPACITY + CLOUDLET_OPACITY * mottling() * veil;
    float seen = exp2(-v_hiding * (scud + opacity * veil)) * (1.0 - colour.g);
    vec4 clouds = vec4(colour * shade, 1.0 - seen * shade);
#ifdef WEATHER_KNOWN
    float mist = v_mist * (1.0 - MIST_PATCHINESS * shreds) + spots;
    clouds = mix(clouds, MIST, min(mist, 1.0));
#endif
    // With one grain for both, what the colour gains in rounding, the sky behind it loses.
    gl_FragColor = clouds + (fract(v_grain) - 0.5) * DITHER_SPAN;
}
