// The sky behind the clouds, without the bodies in it, and the exposure that it is seen with.
#include "eclipse.glsl"
#include "lib/sky/air.glsl"
#include "night_sky.glsl"

// The sun's altitudes, in degrees, below which the tables of the air have neither of these.
const float TWILIGHT_ABOVE = -18.0, AUREOLE_ABOVE = -7.5;

// Below the horizon lies dark land in the haze.
vec3 with_land(vec3 sky, vec3 view_dir, float sun_altitude)
{
    const vec3 LAND_ALBEDO = vec3(0.13, 0.12, 0.08), AMBIENT_WEIGHTS = vec3(0.4);
    if (view_dir.y < 0.0) {
        vec3 land = LAND_ALBEDO * dot(air_ambient(sun_altitude), AMBIENT_WEIGHTS);
        sky = mix(land, sky, 1.0 / (1.0 - 160.0 * view_dir.y));
    }
    return sky;
}

// The exposure falls when the sun is in view, so that the glow of a low sun has a darker sky round
// it. As through a lens, the corners are a little darker.
float exposure(vec3 view_dir, vec3 forward, vec3 sun, float altitude)
{
    const float LOW_SUN_DROP = 0.45, HIGH_SUN_DROP = 0.3, CORNER = 0.68, CENTRE_GAIN = 0.35;
    float sun_in_view =
        smoothstep(0.55, 0.92, dot(sun, forward)) * smoothstep(-7.0, -1.0, altitude);
    float near_sun = smoothstep(0.75, 1.0, dot(view_dir, sun));
    float glow = mix(0.6, -0.14, smoothstep(-0.5, 4.0, altitude)) * near_sun * near_sun;
    float vignette = pow(max(dot(view_dir, forward), 0.01), 5.0);
    float drop = mix(LOW_SUN_DROP, HIGH_SUN_DROP, smoothstep(8.0, 25.0, altitude));
    return (1.0 - sun_in_view * (drop - glow)) * (CORNER + CENTRE_GAIN * vignette);
}
