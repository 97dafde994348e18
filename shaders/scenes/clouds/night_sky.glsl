// The light of the clear sky at night, which is added to the day's.
#include "lighting.glsl"

vec3 night_ambient(Lighting lighting)
{
    const vec3 MOONLESS = vec3(0.0075, 0.0085, 0.012), FULL_MOON = vec3(0.002, 0.0045, 0.011);
    return lighting.darkness * MOONLESS + lighting.moon_strength * FULL_MOON;
}

// Airglow, the glow of towns, and moonlight that the air scatters.
vec3 night_sky(vec3 view_dir, Lighting lighting)
{
    const vec3 AIRGLOW_ZENITH = vec3(0.0016, 0.0028, 0.0078);
    const vec3 AIRGLOW_HORIZON = vec3(0.0055, 0.0105, 0.02);
    const vec3 TOWN_HORIZON = vec3(0.016, 0.012, 0.005);
    const float TOWN_RIGHTWARD = 0.6; // it is brighter on that side
    const vec3 RAYLEIGH_ZENITH = vec3(0.0012, 0.003, 0.0088);
    const vec3 RAYLEIGH_HORIZON = vec3(0.0055, 0.0085, 0.015);

    float horizon = exp2(-7.0 * max(view_dir.y, 0.0));
    vec3 glow =
        mix(AIRGLOW_ZENITH, AIRGLOW_HORIZON, horizon) +
        TOWN_HORIZON * horizon * horizon * horizon * horizon * (1.0 + TOWN_RIGHTWARD * view_dir.x);
    vec3 rayleigh = mix(RAYLEIGH_ZENITH, RAYLEIGH_HORIZON, horizon);
    vec3 from_moon = view_dir - lighting.moon;
    float angle_squared = dot(from_moon, from_moon);
    float aureole = 0.1 / (1.0 + 30.0 * angle_squared) + 0.9 / (1.0 + 700.0 * angle_squared);
    return lighting.darkness * glow + lighting.moon_strength * rayleigh +
           lighting.moonlight * aureole;
}
