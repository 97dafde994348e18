// One key picture: all the cloud, coloured and ready to be laid over the backdrop. `seen` is the
// light that reaches the viewer, and its alpha is the transmittance from the clear sky.
#include "fog.glsl"
#include "key_varyings.glsl"
#include "lib/dither.glsl"
#include "low_colour.glsl"
#include "upper_colour.glsl"

// The alpha of `layer` is its opacity.
vec4 behind_layer(vec4 seen, vec4 layer)
{
    return mix(seen, vec4(layer.rgb, 0.0), layer.a);
}

// From the farthest layer to the nearest.
vec4 through_clouds(vec3 sky, vec3 view_dir, Lighting lighting, Coverage coverage)
{
    vec3 ambient = ambient_light(lighting);
    vec4 seen = vec4(sky, 1.0);
    if (coverage.high > 0.0)
        seen = behind_layer(seen, cirrus_layer(view_dir, sky, ambient, lighting, coverage));
    if (coverage.middle > 0.0)
        seen = behind_layer(seen, altocumulus_layer(view_dir, sky, ambient, lighting, coverage));
    if (unbroken_deck(coverage) > 0.0)
        seen = behind_layer(seen, deck_top_layer(view_dir, ambient, lighting, coverage));
    seen = behind_layer(seen, horizon_layer(view_dir, sky, ambient, lighting, coverage));
    if (coverage.low > 0.0)
        seen = behind_layer(seen, cumulus_layer(view_dir, sky, ambient, lighting, coverage));
    return seen;
}

vec4 through_weather(vec4 seen, vec3 view_dir, Lighting lighting, Coverage coverage)
{
    float sun_altitude = lighting.sun_altitude;
    OvercastLight diffuse = overcast_light(view_dir, lighting, coverage);
    if (overcast(coverage) > 0.0)
        seen.rgb = under_overcast(seen, view_dir, diffuse, coverage, sun_altitude);
    if (fog_optical_depth(coverage) > 0.0)
        seen = through_fog(seen, view_dir, diffuse, lighting, coverage);
    if (rainfall(coverage) + snowfall(coverage) > 0.0)
        seen = behind_layer(seen, shaft_layer(view_dir, seen.rgb, diffuse, coverage, sun_altitude));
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
float eclipse_transmittance(float transmittance, vec3 view_dir, Lighting lighting,
                            Coverage coverage)
{
    const float LEAST = 0.6;
    float near_sun = solar_filter() * smoothstep(0.985, 0.998, dot(view_dir, lighting.sun));
    return mix(transmittance, 1.0, LEAST * may_part(coverage) * near_sun);
}

// The overlay that turns the backdrop into what is seen.
vec4 overlay_for(vec4 seen, vec3 sky, vec3 view_dir, Camera camera, Lighting lighting,
                 Coverage coverage)
{
    // Some of the glare is made by the air on this side of the cloud.
    vec3 glare = sun_glare(distance(view_dir, lighting.sun), lighting.sun_altitude);
    float glare_in_front = 0.25 * (1.0 - max(coverage.low, coverage.middle)) *
                           (1.0 - max(overcast(coverage), sqrt(rainfall(coverage))));
    float glare_transmittance = pow(seen.a + 1e-9, 0.5 + middle_closure(coverage));
    seen.rgb += glare * mix(glare_in_front, 1.0, glare_transmittance);
    // With no moon to show, even thin cloud puts out the stars.
    float moonless = max(lighting.darkness - 8.0 * lighting.moon_strength, 0.0);
    float star_transmittance = pow(seen.a + 1e-9, 1.0 + 1.5 * moonless);
    float gain = exposure(view_dir, camera, lighting);
    if (is_eclipse())
        sky = backdrop_sky(sky, view_dir, lighting.sun);
    vec3 behind = sky * sky_dimming_in_fog() + glare;
    if (is_eclipse()) {
        behind = through_solar_filter(behind, view_dir, lighting.sun);
        seen.rgb = through_solar_filter(seen.rgb, view_dir, lighting.sun);
        star_transmittance = eclipse_transmittance(seen.a, view_dir, lighting, coverage);
    }
    return overlay_between(developed(behind * gain), developed(seen.rgb * gain),
                           star_transmittance);
}

Lighting key_lighting()
{
    return lighting_for(v_sun.xyz, v_moon, v_sun.w);
}

// The branches matter to a Pi 0 to 3, which would run out of registers without them. Its compiler
// starts all the reads between two branches at once. It also keeps whatever it could use again, so
// each branch works out the lighting and the sky for itself. The last read is inside one, for the
// reason that moon_disc() gives.
void main()
{
    Camera camera = Camera(v_camera.xy, v_camera.zw);
    Coverage coverage = Coverage(v_coverage.x, v_coverage.y, v_coverage.z);
    vec3 view_dir = normalize(key_ray(camera, v_uv)), sky;
    vec4 seen;
    if (view_dir.y > 0.0) {
        Lighting lighting = key_lighting();
        sky = clear_sky(view_dir, lighting);
        seen = through_clouds(sky, view_dir, lighting, coverage);
    } else {
        sky = clear_sky(view_dir, key_lighting());
        seen = vec4(sky, 1.0);
    }
    if (any_weather() > 0.0)
        seen = through_weather(seen, view_dir, key_lighting(), coverage);
    vec4 overlay = vec4(0.0);
    if (seen.a < 1.0 || is_eclipse())
        overlay = overlay_for(seen, sky, view_dir, camera, key_lighting(), coverage);
    gl_FragColor = overlay + even_grain(gl_FragCoord.xy);
}
