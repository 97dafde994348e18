// The colours of a lit and a shaded cloud, at each vertex.
#include "air.glsl"
#include "lib/sky/deck.vert"
#include "light.glsl"
attribute vec2 a_position;
varying vec3 v_lit, v_shade;

void main()
{
    Palette now = palette();
    vec2 point = window_point(a_position);
    vec2 from_sun = point - sun_on_glass();
    float nearness = 1.0 / (1.0 + 12.0 * dot(from_sun, from_sun));
    float overcast = smoothstep(0.6, 1.0, cover);

    // Thin cloud scatters most of the light onward, so toward the sun its edges shine.
    vec3 lit = mix(now.far, now.near, min(1.4 * nearness, 1.0)) * (1.0 + 0.3 * nearness);
    lit = mix(lit, lit / max(lit.r, 1.0), 0.75); // clipping red alone would turn gold to lemon
    vec3 shade = mix(now.shade, vec3(dot(now.shade, vec3(0.3, 0.45, 0.3))), 0.45 * overcast);
    shade += 0.2 * nearness * now.glow;

    vec3 air = air_colour(now.zenith, now.middle, now.horizon, now.glow, point.y - SILL, from_sun);
    float haze = 1.0 - exp2(-0.02 * (1.0 - 0.5 * overcast) / (point.y * point.y));
    v_shade = mix(shade, air, haze) / cloud_peak(now);
    v_lit = mix(lit, air, 0.5 * haze) / cloud_peak(now);

    // A low sun gets under the deck: more depends on which way a cloud faces.
    float low = underlighting();
    gl_Position = deck_setup(a_position, light_on_glass(), mix(4.0, 9.0, low),
                             mix(11.0, 16.0, low) * (1.0 - 0.35 * overcast), 0.0);
}
