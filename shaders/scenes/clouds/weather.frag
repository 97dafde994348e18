// The light of an overcast or a fog, and the rain beneath it, as panels.glsl lays them out.
#if defined(OPENING) || defined(WEATHER_UNKNOWN)
#include "blank.frag"
#else
#include "lib/dither.glsl"
#include "overcast_light.glsl"
#include "panel_drawing.glsl"
#include "rain_march.glsl"

uniform sampler2D dither;

vec4 light_code(float panel, float rise, float cosine, Lighting lighting, Coverage coverage)
{
    vec3 direct = direct_light_overhead(lighting);
    vec3 irradiance = irradiance_of(direct, ambient_light(lighting), lighting);
    vec4 code = vec4(0.0);
    if (panel == WEATHER_AUREOLE) {
        code.rgb = encode_light(aureole_light(direct, lighting, coverage), usual_direct_light());
        code = whole_levels(code);
    } else if (panel == WEATHER_DECK_TOP) {
        code.rgb =
            encode_light(deck_top_colour(irradiance, rise, cosine, lighting), usual_direct_light());
    } else {
        code = encode_overcast(overcast_light(irradiance, rise, cosine, lighting, coverage),
                               overcast_light(irradiance, 1.0, 0.0, lighting, coverage));
    }
    return code;
}

void main()
{
    float panel = this_panel();
    vec3 view_dir = panel_view();
    float rise = max(view_dir.y, 0.0);
    vec4 code = vec4(0.0);
    if (panel == WEATHER_THICK || panel == WEATHER_THIN) {
        OvercastTints tints = overcast_tints(rise, dot(view_dir, v_sun), key_lighting());
        code.rgb = ((panel == WEATHER_THICK ? tints.thick : tints.thin) - LEAST_TINT) / TINT_SPAN;
    } else if (panel <= WEATHER_OVERCAST) {
        code = light_code(panel, rise, dot(view_dir, v_light.xyz), key_lighting(), key_coverage());
    } else {
        code.rgb = encode_rain(rain_along(view_dir, key_coverage(), shown_sun_altitude()));
    }
    gl_FragColor = code + dithered(vec3(0.0), dither, gl_FragCoord.xy).r;
}
#endif
