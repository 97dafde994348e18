// The light of the night, which is added to the day's. It is far brighter beside the day's than it
// really is, as it seems to an eye that has adapted.
#include "view.glsl"
uniform float u_moon_fraction;
uniform vec4 u_moon_north_shadow;

// adapt_to_night() sets these.
float darkness;  // 0 by day, and 1 once the moon is the brighter lamp
float moonshine; // 1 for a full moon, high in a dark sky
vec3 moon_hue, moonlight;

void adapt_to_night()
{
    darkness = 1.0 - smoothstep(-13.0, -5.0, sun_altitude);
    vec4 shadow = u_moon_north_shadow;
    float eclipse = clamp(0.5 * (shadow.z + 1.0 - length(shadow.xy)), 0.0, 1.0);
    float lit = u_moon_fraction * mix(0.35, 1.0, u_moon_fraction) * (1.0 - 0.95 * eclipse);
    moonshine =
        (light_choice == LIGHT_REAL ? lit : 0.15) * smoothstep(-0.02, 0.2, moon.y) * darkness;
    // The air reddens a low moon.
    moon_hue = exp2(vec3(0.0, 0.045, 0.11) * (0.95 - 1.0 / (max(moon.y, 0.0) + 0.045)));
    moonlight = 0.075 * moonshine * vec3(0.74, 0.88, 1.14) * moon_hue;
}

vec3 night_ambient()
{
    return darkness * vec3(0.0075, 0.0085, 0.012) + moonshine * vec3(0.002, 0.0045, 0.011);
}

// The air's own faint glow, which is thickest low down, and the moonlight that it scatters.
vec3 night_sky(vec3 direction)
{
    float low = exp2(-7.0 * max(direction.y, 0.0));
    vec3 glow = mix(vec3(0.0016, 0.0028, 0.0078), vec3(0.0055, 0.0105, 0.02), low) +
                vec3(0.016, 0.012, 0.005) * low * low * low * low * (1.0 + 0.6 * direction.x);
    vec3 blue = mix(vec3(0.0012, 0.003, 0.0088), vec3(0.0055, 0.0085, 0.015), low);
    vec3 apart = direction - moon;
    float reach = dot(apart, apart);
    return darkness * glow + moonshine * blue +
           moonlight * (0.1 / (1.0 + 30.0 * reach) + 0.9 / (1.0 + 700.0 * reach));
}
