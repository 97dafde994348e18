// The tones that an overcast gives the clouds, and the colour of the rain that hangs from them.
#include "panel_reading.glsl"
#include "rain_shafts.glsl"

// From where little light comes through, at 0, to where much does, at 1.
vec3 overcast_colour(OvercastLight diffuse, float thinness, vec2 uv)
{
    vec3 code =
        mix(weather_code(WEATHER_THICK, uv).rgb, weather_code(WEATHER_THIN, uv).rgb, thinness);
    return diffuse.adapted * (LEAST_TINT + TINT_SPAN * code);
}

// In doublings of its light. An overcast is thick here and thin there over many kilometres, and
// lies in long rolls.
float overcast_thinning(vec3 view_dir)
{
    const float HEIGHT = 2.2; // in kilometres
    const float HORIZON_SINE = 0.1;
    const mat2 PATCH_LATTICE = mat2(4.0, 1.0, -2.0, 5.0), ROLL_LATTICE = mat2(3.0, 6.0, -2.0, 19.0);
    vec2 uv = view_dir.xz * (HEIGHT / WORLD_SIZE) / (abs(view_dir.y) + HORIZON_SINE) -
              low_offset(low_drift);
    float patches = map_noise(veil_map, PATCH_LATTICE * uv + convection);
    float rolls = texture2D(veil_map, ROLL_LATTICE * uv - convection, BLURRED_BIAS).r - 0.5;
    const float PATCH_WEIGHT = 1.9, ROLL_WEIGHT = 2.0;
    return PATCH_WEIGHT * patches + ROLL_WEIGHT * rolls * smoothstep(0.0, 0.2, view_dir.y);
}

// Tone mapping, by which the eye makes the most of what contrast there is. `tone` is in doublings
// of an ordinary overcast's luminance. The alpha of `seen` is its transmittance.
vec3 under_overcast(vec4 seen, vec3 view_dir, Coverage coverage, float sun_altitude)
{
    const float HIGH_SUN_EXCESS = 0.55; // by which it makes a closed middle layer too bright
    const float MIDTONE_CONTRAST = 0.75, DESATURATION = 0.65;
    OvercastLight diffuse = decode_overcast(weather_code(WEATHER_OVERCAST, v_uv));
    float luminance = dot(seen.rgb, LUMINANCE) + 1e-6;
    float tone = log2(luminance / diffuse.luminance) + overcast_thinning(view_dir) -
                 HIGH_SUN_EXCESS * middle_closure(coverage) * smoothstep(5.0, 45.0, sun_altitude);
    tone += MIDTONE_CONTRAST * tone / (1.0 + tone * tone);
    float highlight_compression = 1.0 + (0.14 + 0.4 * nimbus()) * max(tone, 0.0);
    tone /= highlight_compression;

    // In rain the bases are dark, and the distance shines under them.
    if (u_weather_rain > 0.0) {
        const float SHOWER_BIAS = 2.0;
        float shower = shower_at(base_uv(view_dir), SHOWER_BIAS, coverage) *
                       smoothstep(0.04, 0.12, view_dir.y);
        float near = smoothstep(0.0, 0.3, view_dir.y), rain = rainfall(coverage);
        float darkening =
            0.5 * shower + near * (0.75 * rain + 0.6 / (1.0 + exp2(2.0 * tone))) - 0.1;
        tone -= rain * darkening;
    }
    vec3 light = overcast_colour(diffuse, smoothstep(-1.5, 1.4, tone), v_uv) * exp2(tone);
    return mix(seen.rgb, light * mix(seen.rgb / luminance, vec3(1.0), DESATURATION),
               overcast(coverage) * (1.0 - seen.a));
}

float shaft_opacity(vec3 view_dir, Coverage coverage)
{
    const float RAIN_EXTINCTION = 2.6, SNOW_EXTINCTION = 0.3, CONTRAST = 1.5;
    vec3 way = ground_ray(view_dir);
    float streaks = rain_streaks(way);
    float extinction = RAIN_EXTINCTION * rainfall(coverage) + SNOW_EXTINCTION * snowfall(coverage);
    float streaking = exp2(CONTRAST * (streaks - haze_optical_depth()));
    float above_ground = smoothstep(-0.035, 0.0, way.y);
    return 1.0 - exp2(-decode_rain(weather_code(WEATHER_RAIN, v_uv).rgb, streaks) * extinction *
                      streaking * above_ground);
}

// Rain is no lighter than the cloud that it hangs from, and an open sky makes it bluer.
vec3 shaft_colour(vec3 behind, Coverage coverage, float sun_altitude)
{
    const vec3 BLUE_SHADE = vec3(0.9, 1.1, 1.32);
    const float MOST_OVER_BEHIND = 1.1, BRIGHTNESS = 0.6, RAIN_LOSS = 0.42;
    vec3 light = decode_overcast(weather_code(WEATHER_OVERCAST, v_uv)).adapted *
                 (LEAST_TINT + TINT_SPAN * weather_code(WEATHER_THICK, v_uv).rgb) *
                 mix(BLUE_SHADE, vec3(1.0), max(overcast(coverage), low_sun(sun_altitude))) *
                 (BRIGHTNESS - RAIN_LOSS * rainfall(coverage));
    return min(light, MOST_OVER_BEHIND * behind);
}
