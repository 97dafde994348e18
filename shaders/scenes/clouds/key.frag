// One key picture: all the cloud, coloured and ready to be laid over the backdrop. `seen` is the
// light that reaches the viewer, and its alpha is the transmittance from the clear sky.
#ifdef OPENING
#include "blank.frag"
#else
#include "deck.glsl"
#include "glare.glsl"
#include "key_varyings.glsl"
#include "lib/dither.glsl"
#include "low_colour.glsl"
#include "rainbow.glsl"
#include "upper_layers.glsl"

// Adds a layer beyond all that has been seen so far.
vec4 with_farther_layer(vec4 seen, vec3 light, float opacity)
{
    return seen + seen.a * opacity * vec4(light, -1.0);
}

// From the nearest layer to the farthest, until nothing more can show.
vec4 through_clouds(vec3 view_dir, Coverage coverage)
{
    vec4 seen = vec4(0.0, 0.0, 0.0, 1.0);
    vec4 code = texture2D(march, v_uv);
    if (min(code.a, coverage.low) > 0.0) {
        vec4 cumulus = cumulus_layer(code, view_dir, key_lighting(), coverage);
        seen = with_farther_layer(seen, cumulus.rgb, cumulus.a);
    }
    if (min(seen.a, HORIZON_TOP - view_dir.y) > 0.0)
        seen = with_farther_layer(seen, horizon_light(key_lighting()),
                                  horizon_opacity(view_dir, key_lighting(), coverage));
    vec2 shape = vec2(0.0);
    if (min(seen.a, coverage.middle) > 0.0)
        shape = altocumulus_shape(view_dir, v_light.xyz, coverage);
    if (shape.x > 0.0) {
        Sheet sheet = altocumulus(shape, view_dir, v_light.xyz, coverage);
        float share = seen.a * sheet.opacity;
        vec2 shares = share * vec2(sheet.direct, sheet.ambient);
        vec2 uv = jittered_uv(pixel_jitter(coverage.middle));
        seen.a -= share;
        if (shares.x > 0.0)
            seen.rgb += shares.x * cloud_light(MIDDLE_DIRECT, uv);
        seen.rgb +=
            shares.y * cloud_light(MIDDLE_AMBIENT, uv) + share * cloud_light(MIDDLE_HAZE, uv);
    }
    if (min(seen.a, coverage.high) > 0.0) {
        float opacity = cirrus_opacity(view_dir, coverage);
        float phase = cirrus_phase(min(dot(view_dir, v_light.xyz), 1.0));
        seen = with_farther_layer(seen, cloud_light(CIRRUS_COLOUR, v_uv) * phase, opacity);
    }
    return seen;
}

Folds key_folds()
{
    return decode_folds(weather_code(WEATHER_FOLDS, v_uv));
}

vec4 through_deck(vec4 seen, vec3 view_dir)
{
    vec2 deck = detailed_deck(key_folds(), view_dir);
    if (deck.y > 0.0) {
        vec2 uv = jittered_uv(pixel_jitter(1.0));
        Palette palette =
            Palette(weather_doublings(WEATHER_SHADE, uv), weather_doublings(WEATHER_GLOW, uv));
        seen = mix(seen, vec4(exp2(toned(palette, deck.x)), 0.0), deck.y);
    }
    return seen;
}

// Lays the fog, the rain and its rainbow over what is seen.
vec4 through_veil(vec4 seen, float cosine)
{
    vec4 amounts = weather_code(WEATHER_AMOUNTS, v_uv);
    float transmittance = 1.0 - amounts.r * amounts.r;
    vec2 uv = jittered_uv(pixel_jitter(amounts.a));
    seen = vec4(mix(exp2(weather_doublings(WEATHER_VEIL, uv)), seen.rgb, transmittance),
                max(seen.a * transmittance, amounts.g));
    if (u_weather_rain * amounts.b > 0.0)
        seen.rgb += amounts.b * rainbow(cosine);
    return seen;
}

// The screen blends levels and not light. This finds the premultiplied colour that turns the level
// behind into the wanted one, while letting no more than `transmittance` of the stars through.
vec4 overlay_between(vec3 behind, vec3 wanted, float transmittance)
{
    const float HALF_A_LEVEL = 0.002;
    vec3 most = min(wanted / (behind + 1e-4), (1.0 - wanted) / (1.0 - behind)) + HALF_A_LEVEL;
    transmittance = min(transmittance, min(most.r, min(most.g, most.b)));
    return vec4(wanted - transmittance * behind, 1.0 - transmittance);
}

// The sun's disc shows through upper cloud that would hide a star.
float eclipse_transmittance(float transmittance, float cosine, Coverage coverage)
{
    const float LEAST = 0.6;
    float near_sun = solar_filter() * smoothstep(0.985, 0.998, cosine);
    return mix(transmittance, 1.0, LEAST * may_part(coverage) * near_sun);
}

// The overlay that turns the backdrop into what is seen.
vec4 overlay_for(vec4 seen, vec4 backdrop, vec3 sunlight, float cosine, Lighting lighting,
                 Coverage coverage)
{
    // Some of the glare is made by the air on this side of the cloud.
    vec3 glare = sun_glare(sqrt(2.0 - 2.0 * cosine + 1e-9), sunlight);
    float glare_in_front = 0.25 * (1.0 - max(coverage.low, coverage.middle)) *
                           (1.0 - max(v_deck, sqrt(rainfall(coverage))));
    float glare_transmittance = pow(seen.a + 1e-9, 0.5 + middle_closure(coverage));
    seen.rgb += glare_among_clouds(glare, glare_in_front, glare_transmittance);
    // With no moon to show, even thin cloud puts out the stars.
    float moonless = max(darkness_at(lighting.sun_altitude) - 8.0 * lighting.moon_strength, 0.0);
    float star_transmittance = pow(seen.a + 1e-9, 1.0 + 1.5 * moonless);
    float gain = LARGEST_EXPOSURE * backdrop.a;
    vec3 behind = decode_light(backdrop.rgb, USUAL_LIGHT) * sky_dimming_in_fog() + glare;
    if (is_eclipse()) {
        behind = through_solar_filter(behind, cosine);
        seen.rgb = through_solar_filter(seen.rgb, cosine);
        star_transmittance = eclipse_transmittance(seen.a, cosine, coverage);
    }
    return overlay_between(developed(behind * gain), developed(seen.rgb * gain),
                           star_transmittance);
}

// Here and in what it calls, most branches only skip work that would add nothing. They also keep
// the shader within the registers of one of VC4's two threads, as does a last read that is outside
// them.
void main()
{
    Coverage coverage = key_coverage();
    vec3 view_dir = normalize(v_ray);
    vec4 seen = vec4(0.0, 0.0, 0.0, 1.0);
    if (view_dir.y > 0.0 && !is_opaque(key_folds()))
        seen = through_clouds(view_dir, coverage);
    seen.rgb += seen.a * decode_light(sky_code(SKY_CLEAR).rgb, USUAL_LIGHT);
    if (v_deck > 0.0)
        seen = through_deck(seen, view_dir);
    float cosine = min(dot(view_dir, v_light.xyz), 1.0);
    if (has_veil())
        seen = through_veil(seen, cosine);
    vec4 backdrop = sky_code(SKY_BACKDROP), overlay = vec4(0.0);
    vec3 sunlight = decode_light(sky_code(SKY_SUNLIGHT).rgb, USUAL_SUNLIGHT);
    if (seen.a < 1.0 || is_eclipse())
        overlay = overlay_for(seen, backdrop, sunlight, cosine, key_lighting(), coverage);
    gl_FragColor = overlay + even_grain(v_uv * u_resolution);
}
#endif
