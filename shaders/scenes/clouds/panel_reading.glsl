// Reads the panels, for the present pixel of a key.
#include "panels.glsl"
uniform sampler2D sky, colours, weather;
uniform vec2 u_resolution;

vec4 sky_code(float panel)
{
    return read_panel(sky, SKY_PANELS, panel, v_uv);
}

vec4 weather_code(float panel)
{
    return read_panel(weather, WEATHER_PANELS, panel, v_uv);
}

// A filtered read has only 8 bits, and its steps would follow the texels as faint blocks. So each
// pixel reads up to a texel to one side. gl_FragCoord would cost the second thread on VC4.
vec3 colour_code(float panel)
{
#ifdef WEATHER_KNOWN // a Zero 2 has no time for it while the scene loads
    return read_panel(colours, COLOUR_PANELS, panel, v_uv).rgb;
#else
    const mat2 STEPS = mat2(0.7548777, 0.5698403, 0.4142136, 0.2360680);
    vec2 place = v_uv + (fract((v_uv * u_resolution) * STEPS) - 0.5) * (2.0 / PANEL_SIZE);
    return read_panel(colours, COLOUR_PANELS, panel, clamp(place, 0.0, 1.0)).rgb;
#endif
}

vec3 cloud_light(float panel)
{
    return decode_light(colour_code(panel), usual_colour(panel));
}
