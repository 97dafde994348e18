// The light of the clear sky at night, which is added to the day's.
#include "lighting.glsl"

// From 1 at the horizon to nearly 0 overhead. `rise` is the sine of an altitude.
float horizon_share(float rise)
{
    return exp2(-7.0 * max(rise, 0.0));
}

// Airglow and the glow of towns. `rightward` is the part of the view's direction that is to the
// camera's right.
vec3 night_glow(float rise, float rightward)
{
    const vec3 AIRGLOW_ZENITH = vec3(0.0016, 0.0028, 0.0078);
    const vec3 AIRGLOW_HORIZON = vec3(0.0055, 0.0105, 0.02);
    const vec3 TOWN_HORIZON = vec3(0.016, 0.012, 0.005);
    const float TOWN_RIGHTWARD = 0.6; // it is brighter on that side
    float horizon = horizon_share(rise), squared = horizon * horizon;
    return mix(AIRGLOW_ZENITH, AIRGLOW_HORIZON, horizon) +
           TOWN_HORIZON * (squared * squared * (1.0 + TOWN_RIGHTWARD * rightward));
}

// Those, and the moonlight that the air scatters.
vec3 night_sky(vec3 view_dir, float rightward, Lighting lighting)
{
    const vec3 RAYLEIGH_ZENITH = vec3(0.0012, 0.003, 0.0088);
    const vec3 RAYLEIGH_HORIZON = vec3(0.0055, 0.0085, 0.015);
    vec3 glow = night_glow(view_dir.y, rightward);
    vec3 rayleigh = mix(RAYLEIGH_ZENITH, RAYLEIGH_HORIZON, horizon_share(view_dir.y));
    vec3 from_moon = view_dir - lighting.direction;
    float angle_squared = dot(from_moon, from_moon);
    float aureole = 0.1 / (1.0 + 30.0 * angle_squared) + 0.9 / (1.0 + 700.0 * angle_squared);
    return darkness_at(lighting.sun_altitude) * glow + lighting.moon_strength * rayleigh +
           moonlight(lighting) * aureole;
}
