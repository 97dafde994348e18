// The sky behind the clouds, without the bodies in it, and the exposure that it is seen with.
#include "camera.glsl"
#include "lib/sky/air.glsl"
#include "night_sky.glsl"
#include "weather.glsl"

// Below the horizon lies dark land in the haze.
vec3 clear_sky(vec3 view_dir, Lighting lighting)
{
    const vec3 LAND_ALBEDO = vec3(0.13, 0.12, 0.08), AMBIENT_WEIGHTS = vec3(0.4);
    vec3 sky =
        air_colour(view_dir, lighting.sun, lighting.sun_altitude) + night_sky(view_dir, lighting);
    vec3 land = LAND_ALBEDO * dot(air_ambient(lighting.sun_altitude), AMBIENT_WEIGHTS);
    float haze = 1.0 / (1.0 + 160.0 * max(-view_dir.y, 0.0));
    sky = mix(land, sky, haze);
    if (is_eclipse())
        sky = eclipsed(sky) + totality() * totality_sky(view_dir, lighting.sun);
    return sky;
}

// The glare at so many radians from the sun. It shows through thin cloud.
vec3 sun_glare(float angle, float sun_altitude)
{
    const vec3 WHITENING = vec3(0.0, 0.15, 0.12);
    const float PEAK = 40.0, FOG_OPTICAL_DEPTH = 9.0, SQUARE_FALLOFF = 9e3, CUBE_FALLOFF = 1.5e5;
    vec3 sunlight = air_sunlight(AIR_GROUND, sun_altitude);
    if (is_eclipse())
        sunlight *= (1.0 - solar_filter()) * (1.0 - solar_filter());
    return (sunlight + sunlight.r * WHITENING) *
           (PEAK * exp2(-FOG_OPTICAL_DEPTH * fogginess()) /
            (1.0 + angle * angle * (SQUARE_FALLOFF + CUBE_FALLOFF * angle)));
}

// The backdrop's sky is darkened where fog hides it, so that the sun's disc stands out from it.
float sky_dimming_in_fog()
{
    return 1.0 - 0.93 * fogginess();
}

// The exposure falls when the sun is in view, so that the glow of a low sun has a darker sky round
// it. As through a lens, the corners are a little darker.
float exposure(vec3 view_dir, Camera camera, Lighting lighting)
{
    const float LOW_SUN_DROP = 0.45, HIGH_SUN_DROP = 0.3, CORNER = 0.68, CENTRE_GAIN = 0.35;
    float altitude = lighting.sun_altitude;
    vec3 forward = camera_forward(camera);
    float sun_in_view =
        smoothstep(0.55, 0.92, dot(lighting.sun, forward)) * smoothstep(-7.0, -1.0, altitude);
    float near_sun = smoothstep(0.75, 1.0, dot(view_dir, lighting.sun));
    float glow = mix(0.6, -0.14, smoothstep(-0.5, 4.0, altitude)) * near_sun * near_sun;
    float vignette = pow(max(dot(view_dir, forward), 0.01), 5.0);
    float drop = mix(LOW_SUN_DROP, HIGH_SUN_DROP, smoothstep(8.0, 25.0, altitude));
    return (1.0 - sun_in_view * (drop - glow)) * (CORNER + CENTRE_GAIN * vignette);
}
