// The sun with the moon in front of it. A `point` is measured from the sun's centre in its radii,
// with the zenith up.
#include "eclipse.glsl"
#include "lib/sky/moon_axes.glsl"
uniform vec3 u_eclipse_moon;
uniform sampler2D veil_map;

const float CORONA_REACH = 10.0;

// A helmet streamer, which tapers outward. `toward` is longer for a brighter one.
float streamer(vec2 outward, float radius, vec2 toward, float narrowness)
{
    float strength = length(toward);
    return strength * exp2(narrowness * (1.0 + 0.5 * radius * radius) *
                           (dot(outward, toward) / strength - 1.0));
}

// The corona is invented. Its rays follow a dipole's field, and its streamers lie about the sun's
// equator, which is within a few degrees of the moon's.
vec3 corona(vec2 point)
{
    const vec3 PEARL = vec3(1.0, 0.98, 0.97), OUTER = vec3(0.79, 0.9, 1.2);
    const vec3 HYDROGEN = vec3(5.0, 0.25, 0.9);
    const float BENDING = 0.55;
    vec2 place = (MOON_AXES * vec3(point, 0.0)).yz;
    float radius = max(length(place), 1.0), inverse = 1.0 / radius;
    vec2 outward = normalize(place * vec2(1.0, 1.0 + BENDING * (1.0 - inverse)) + 1e-5);
    float rays = texture2D(veil_map, 0.3 + outward * (0.2 + 0.002 * radius), -2.0).r - 0.5;
    float streamers = streamer(outward, radius, vec2(0.95, 0.42), 6.0) +
                      streamer(outward, radius, vec2(0.55, -0.45), 10.0) +
                      streamer(outward, radius, vec2(-1.15, -0.2), 4.0) +
                      streamer(outward, radius, vec2(-0.4, 0.5), 14.0);
    float inner = 1.8 * pow(inverse, 8.0);
    float outer = (0.25 + 0.5 * inverse + 0.95 * streamers) * pow(inverse, 3.0) *
                  (1.0 - smoothstep(2.0, CORONA_REACH, radius));
    vec2 first = place - vec2(0.74, -0.78), second = place - vec2(-1.01, 0.36);
    float prominences = exp2(-600.0 * dot(first, first)) + exp2(-1000.0 * dot(second, second));
    return mix((PEARL * inner + OUTER * outer) * exp2(rays * (4.2 - 1.4 * inverse)), HYDROGEN,
               min(prominences, 1.0));
}

// The glow along the limb, wherever the moon has left some of it.
float limb_glow(vec2 point)
{
    const float THICKEST = 0.3, FALLOFF = 9.0, LEAST = 0.5, MOST = 1.8;
    float radius = length(point) + 1e-5;
    float thickness = 1.0 - u_eclipse_moon.z - dot(u_eclipse_moon.xy, point) / radius;
    float strength = mix(LEAST, MOST, smoothstep(0.3, 0.8, u_sun_obscuration));
    return strength * sqrt(clamp(thickness, 1e-9, THICKEST)) * exp2(-FALLOFF * abs(radius - 1.0));
}

// The glare about the middle of the crescent. It gathers into a diamond as the last of that goes.
float crescent_glare(vec2 point)
{
    const float HALO = 0.7, HALO_FALLOFF = 0.35, DIAMOND = 40.0, DIAMOND_FALLOFF = 22.0;
    vec3 moon = u_eclipse_moon;
    vec2 middle = -moon.xy * u_sun_obscuration / (length(moon.xy) + max(1.0 - moon.z, 1e-4));
    float spread = dot(point - middle, point - middle), slivers = uncovered_share() / LAST_SLIVER;
    float diamond = dot(middle, middle) * sqrt(slivers) / (1.0 + 0.5 * slivers * slivers * slivers);
    return HALO * sqrt(uncovered_share()) / (1.0 + HALO_FALLOFF * spread) +
           DIAMOND * diamond * pow(1.0 + DIAMOND_FALLOFF * spread, -1.5);
}

// `pixel` is a pixel's size in radii, and `bite` the moon's opacity.
vec3 eclipsed_sun(vec2 point, float pixel, float bite)
{
    const float PHOTOSPHERE = 9.0, THIN_GAIN = 1.5, FAINTEST_CORONA = 1e-4;
    float slivers = uncovered_share() / LAST_SLIVER;
    float disc = max(smoothstep(-pixel, pixel, 1.0 - length(point)) - bite, 0.0);
    // The powers keep the edges smooth once the light has been developed into levels. A crescent
    // that is thinner than a pixel keeps all of its light instead.
    float thinness = smoothstep(0.95, 1.0, u_sun_obscuration);
    float light = (PHOTOSPHERE * (disc * disc * disc + THIN_GAIN * thinness) + 0.5) * disc *
                  min(slivers, 1.0);
    light += crescent_glare(point);
    if (dot(point, point) > CORONA_REACH * CORONA_REACH)
        return vec3(light);
    light += limb_glow(point);
    float corona_share = (1.0 - bite) * (1.0 - bite) / (1.0 + slivers * slivers);
    return corona_share > FAINTEST_CORONA ? light + corona_share * corona(point) : vec3(light);
}
