// The opening, which must be quick to compile: the sky with no shapes of cloud and no
// stars, under an even veil.
#include "backdrop_varyings.glsl"
#include "eclipse.glsl"
#include "glare.glsl"
#include "lib/dither.glsl"
#include "lib/sky/air.glsl"
#include "night_sky.glsl"
uniform float size;
varying float v_veil; // its opacity

// A plain ball that the sun lights, and the glow round it.
vec3 plain_moon(vec3 view_dir, vec3 sun)
{
    const float RADIUS = 0.0045, EDGE = 0.2, GLOW_FALLOFF = 0.1;
    const vec3 GROUND = vec3(1.7, 1.66, 1.6), GLOW = vec3(0.05, 0.06, 0.08);
    vec3 moon = u_moon.xzy, offset = (view_dir - moon) / (RADIUS * size);
    float squared = dot(offset, offset);
    vec3 normal = offset - moon * sqrt(max(1.0 - squared, 1e-6));
    float lit = clamp(3.0 * dot(normal, sun), 0.0, 1.0) * clamp((1.0 - squared) / EDGE, 0.0, 1.0);
    return GROUND * lit * lit + GLOW * (u_moon_fraction / (1.0 + GLOW_FALLOFF * squared));
}

// About the colour of an overcast at this hour. It is brighter toward the horizon.
vec3 veil_light(vec3 sky, float rise, float sun_altitude)
{
    const vec3 GREY = vec3(0.9, 1.0, 1.18), AT_NIGHT = vec3(0.012, 0.015, 0.022);
    const float AMBIENT_SHARE = 0.95, SKY_SHARE = 0.1, FALLOFF = 1.0;
    float luminance = dot(AMBIENT_SHARE * air_ambient(sun_altitude) + SKY_SHARE * sky, LUMINANCE);
    return (luminance * GREY + AT_NIGHT) * exp2(-FALLOFF * rise);
}

void main()
{
    const float EXPOSURE = 0.85;
    vec3 view_dir = normalize(v_ray), sun = shown_sun().xzy;
    float sun_altitude = shown_sun_altitude();
    vec3 sky = air_colour(view_dir, sun, sun_altitude);
    float darkness = darkness_at(sun_altitude);
    sky += darkness * night_glow(view_dir.y, 0.0);
    if (v_veil < 1.0) { // the branch also keeps the reads apart, for two threads on a Pi 0 to 3
        float has_moon = float(light_choice == LIGHT_REAL && view_dir.y > 0.0);
        vec3 glare = sun_glare(distance(view_dir, sun), air_sunlight(AIR_GROUND, sun_altitude));
        sky += (1.0 - v_veil) * (darkness * has_moon * plain_moon(view_dir, sun) + glare);
    }
    sky = mix(sky, veil_light(sky, abs(view_dir.y), sun_altitude), v_veil);
    if (is_eclipse())
        sky = eclipsed(sky) + totality() * totality_sky(view_dir, 0.0) * (1.0 - v_veil);
    gl_FragColor = vec4(developed(EXPOSURE * sky) + even_grain(gl_FragCoord.xy), 1.0);
}
