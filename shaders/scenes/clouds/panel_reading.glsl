// Reads the panels, for the present pixel of a key.
#include "panels.glsl"
uniform sampler2D sky, colours, weather;

// A filtered read has only 8 bits, so in a fog or on a closed layer the texels would show as faint
// blocks. There, each pixel reads a little to one side, by this share of a span. It is 0 to 1.
float pixel_jitter()
{
    const vec2 STEPS = vec2(0.4142136, 0.7320508); // those of even_grain() would cancel it
    return fract(dot(v_uv * u_resolution, STEPS));
}

// The span averages the dither of four texels across, and the step between two rows. It never
// reaches the next panel.
vec2 jittered_uv(float jitter)
{
    const vec2 SPAN = vec2(-4.0, 1.0) / PANEL_SIZE;
    return v_uv * vec2(1.0, 1.0 - SPAN.y) + SPAN * jitter - vec2(0.5 * SPAN.x, 0.0);
}

vec4 sky_code(float panel)
{
    return read_panel(sky, SKY_PANELS, panel, v_uv);
}

vec4 weather_code(float panel, vec2 uv)
{
    return read_panel(weather, WEATHER_PANELS, panel, uv);
}

vec3 colour_code(float panel, vec2 uv)
{
    return read_panel(colours, COLOUR_PANELS, panel, uv).rgb;
}

vec3 cloud_light(float panel, vec2 uv)
{
    return decode_light(colour_code(panel, uv), usual_colour(panel));
}
