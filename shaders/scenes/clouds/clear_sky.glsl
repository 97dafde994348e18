// The sky behind the clouds, without what is in it. Below the horizon lies dark land in the haze.
#include "lib/sky/air.glsl"
#include "night.glsl"

vec3 clear_sky(vec3 direction)
{
    vec3 sky = air_colour(direction, sun, sun_altitude) + night_sky(direction);
    vec3 land = vec3(0.13, 0.12, 0.08) * dot(air_ambient(sun_altitude), vec3(0.4));
    return mix(land, sky, 1.0 / (1.0 + 160.0 * max(-direction.y, 0.0)));
}

// The eye narrows when the sun is in view.
float exposure()
{
    float facing_sun = smoothstep(0.55, 0.92, dot(sun, ray_through(vec2(0.0))));
    return 1.0 - 0.42 * facing_sun * smoothstep(-6.0, -1.0, sun_altitude);
}
