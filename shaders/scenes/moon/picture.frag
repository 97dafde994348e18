// The whole picture. Alpha marks the stars, for the screen to make them twinkle.
#include "lib/dither.glsl"
#include "lib/sky/moon.frag"
#include "lib/sky/moon_stars.glsl"

uniform sampler2D blue_noise;
uniform vec2 u_resolution;
uniform float stars;
varying vec3 v_glow, v_lit_shape;
varying vec2 v_sky, v_light_centre;

const float STAR_GAIN = 1.2; // twinkling can only dim them
const vec3 NIGHT = vec3(0.004, 0.006, 0.012);
const vec3 NEAR_HAZE = vec3(0.15, 0.16, 0.18);
const vec3 FAR_HAZE = vec3(0.09, 0.125, 0.2);

// How far a point is outside the lit part, which the terminator's half ellipse bounds on one side.
float beyond_light(vec2 point)
{
    float sunward = dot(point, v_lit_shape.xy);
    float aside = dot(point, vec2(v_lit_shape.y, -v_lit_shape.x));
    float reach = length(vec2(min(sunward, sunward / v_lit_shape.z), aside));
    return (reach - 1.0) * max(length(point), 1.0) / max(reach, 1.0);
}

// Moonlight that the air scatters: a rim close to the lit limb, and a wide blue haze.
vec3 haze(vec2 point)
{
    float gap = abs(beyond_light(point));
    float facing = dot(point, v_light_centre) / max(length(point), 1.0) - length(v_light_centre);
    float near = exp2(8.0 * facing) / (1.0 + gap * (14.0 + 60.0 * gap));
    vec2 from_light = point - v_light_centre;
    float far = 1.0 / (1.0 + 0.8 * dot(from_light, from_light));
    return v_glow * (near * NEAR_HAZE + far * FAR_HAZE);
}

// The air comes first and the stars last, which gets two threads on VC4: see moon_disc().
void main()
{
    // The air lies in front of the night side, but must not wash out the lit side.
    vec3 air = (NIGHT + haze(v_moon_point.xy)) *
               mix(0.3, 1.0, smoothstep(0.4, 1.15, dot(v_moon_point.xy, v_moon_point.xy)));
    air = dithered(air, blue_noise, gl_FragCoord.xy); // the lit ground has no gradients to dither
    vec4 moon = moon_disc();
    vec3 colour = moon.rgb + air * max(1.0 - 2.5 * moon.g, 0.0);
    float pixel = 2.0 / min(u_resolution.x, u_resolution.y);
    vec3 star = STAR_GAIN * (1.0 - moon.a) * moon_stars(v_sky, pixel, stars);
    colour += star;
    gl_FragColor = vec4(colour, star.g / (abs(colour.g) + 0.001));
}
