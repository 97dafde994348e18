// The colours of a lit and a shaded cloud, as shares of the light that falls there.
#include "falloff.glsl"
#include "lib/sky/deck.vert"
#include "place.glsl"
attribute vec2 a_position;
varying vec3 v_lit, v_shade;
varying vec3 v_corona; // the way from the light, and the corona's strength
varying float v_thinning;

const vec3 SILVER = vec3(0.8, 0.85, 0.95), SLATE = vec3(0.45, 0.59, 0.86);
const vec3 SHADOW = vec3(0.014, 0.026, 0.058);

void main()
{
    vec2 away = from_light(screen_point(a_position, u_screen));
    float reach = dot(away, away);
    float nearness = 1.0 / (1.0 + 0.16 * reach);
    float light = cloud_light(reach, moonshine());
    vec2 point = window_point(a_position);
    vec3 air = night_air(point.y - SILL, moonshine()) / light;
    float haze = 1.0 - exp2(-0.02 / (point.y * point.y));

    v_lit = mix(mix(SLATE, SILVER * moon_tint(), nearness), air, 0.6 * haze);
    v_shade = mix(SHADOW / light + (0.1 + 0.3 * cover * cover * nearness * nearness) * SLATE, air, haze);
    v_corona = vec3(away, 0.11 * moon_brightness());
    v_thinning = 1.0 - 0.55 * nearness * nearness; // the moon is bright enough to shine through

    // The cloud thins a little round the moon, which is then hidden only now and again.
    vec2 source = window_point(light_centre() / screen_point(vec2(1.0), u_screen));
    gl_Position = deck_setup(a_position, source, 8.0, mix(11.0, 11.5, nearness),
                             0.1 * nearness * nearness * (1.0 - cover * cover));
}
