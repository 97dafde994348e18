// The whole picture. Alpha marks the stars, for the screen to make them twinkle.
#include "lib/dither.glsl"
#include "lib/sky/moon.frag"
#include "lib/sky/moon_stars.glsl"

uniform sampler2D blue_noise;
uniform float stars;
varying vec3 v_sky, v_glow, v_lit_shape;
varying vec2 v_light_centre;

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

void main()
{
    vec3 grain = dithered(vec3(0.0), blue_noise, gl_FragCoord.xy);
    vec3 star = STAR_GAIN * moon_stars(v_sky.xy, v_sky.z, stars);
    vec4 moon = moon_disc();
    vec3 air = haze(v_moon_point.xy);
    star *= 1.0 - moon.a;
    // The air lies in front of the night side, but must not wash out the lit side.
    float veil = max(1.0 - 2.5 * moon.g, 0.0) *
                 mix(0.3, 1.0, smoothstep(0.4, 1.15, dot(v_moon_point.xy, v_moon_point.xy)));
    vec3 colour = moon.rgb + star + veil * (NIGHT + air);
    gl_FragColor = vec4(colour + grain, star.g / (colour.g + 0.001));
}
