// Reads the panels, for the present pixel of a key.
#include "panels.glsl"
uniform sampler2D sky, colours, weather;

// A filtered read has only 8 bits, so in a fog or on a closed layer the texels would show as faint
// blocks. There, each pixel reads a little to one side, at this share of a span. The steep
// gradients of an open sky would show the pattern, so it is 0.5 until the `cover` nears 1.
// gl_FragCoord would cost the second thread on VC4.
float pixel_jitter(float cover)
{
    const vec2 STEPS = vec2(0.4142136, 0.7320508); // those of even_grain() would cancel it
    float strength = clamp(10.0 * cover - 8.4, 0.0, 1.0);
    return mix(0.5, fract(dot(v_uv * u_resolution, STEPS)), strength);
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

vec3 weather_doublings(float panel, vec2 uv)
{
    return decode_doublings(panel, weather_code(panel, uv));
}

vec3 colour_code(float panel, vec2 uv)
{
    return read_panel(colours, COLOUR_PANELS, panel, uv).rgb;
}

vec3 cloud_light(float panel, vec2 uv)
{
    return decode_light(colour_code(panel, uv), usual_colour(panel));
}
