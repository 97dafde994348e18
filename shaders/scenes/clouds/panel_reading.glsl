// Reads the panels, for the present pixel of a key.
#include "panels.glsl"
uniform sampler2D sky, colours, weather;

vec4 sky_code(float panel)
{
    return read_panel(sky, SKY_PANELS, panel, v_uv);
}

vec4 weather_code(float panel)
{
    return read_panel(weather, WEATHER_PANELS, panel, v_uv);
}

vec3 colour_code(float panel)
{
    return read_panel(colours, COLOUR_PANELS, panel, v_uv).rgb;
}

vec3 cloud_light(float panel)
{
    return decode_light(colour_code(panel), usual_colour(panel));
}
