// The moon, the glow of the clear air round it, and the stars.
#include "covers.glsl"
#include "lib/sky/grain.glsl"
#include "lib/sky/moon.frag"
#include "lib/sky/moon_stars.glsl"
uniform vec2 u_resolution;
uniform float glow, stars, stars_set;
varying vec4 v_place;
varying vec2 v_night;
varying vec3 v_tint;
varying vec4 v_sun;

const vec3 NIGHT = vec3(0.017, 0.02, 0.026);
const vec3 HAZE = vec3(0.15, 0.175, 0.21);
const float STAR_GLARE = 3.0; // within this reach of a full moon, stars lose over half their light
const float STARLESS_MURK = 0.55; // a visibility of about a kilometre
const vec3 FOG_TINT = vec3(0.96, 0.95, 0.92); // thick fog dims the moon, and warms it
const vec3 WHITE_BALANCE = vec3(0.995, 1.0, 1.0);

// The light that a lens spills past the lit limb.
float bloom()
{
    float radius = max(length(v_moon_point.xy), 1.0);
    float lit = smoothstep(-0.5, 0.6, dot(v_moon_point.xy, v_sun.xy) / radius + 0.7 * v_sun.z);
    vec2 strengths = mix(vec2(0.12, 0.13), vec2(0.0, 0.3), v_night.y); // fog leaves no bright rim
    return v_sun.w * lit * lit * dot(strengths, exp2(vec2(30.0, 5.0) * (1.0 - radius)));
}

// The picture is exposed for the clouds, which leaves the highlands almost white.
vec3 overexposed(vec3 moon)
{
    return moon * WHITE_BALANCE * (1.66 - 0.56 * moon.g);
}

float stars_seen()
{
    return stars * (1.0 - (1.0 - stars_set) * smoothstep(0.0, STARLESS_MURK, murk()));
}

// The air comes first and the stars last, which gets two threads on VC4: see moon_disc(). For the
// same reason, what is wanted after the moon comes from uniforms and not from varyings.
void main()
{
    float reach = dot(v_place.zw, v_place.zw);
    vec3 air = NIGHT + 2.0 * glow * (v_tint * HAZE / (1.0 + 3.5 * reach) + bloom());
    vec3 colour = with_grain(vec4(air, 1.0)).rgb;
    float glare = reach / (reach + STAR_GLARE * v_night.x);

    // The air is in front of the moon too, so its dark side is never darker than the sky.
    vec4 moon = moon_disc();
    if (moon.a > 0.0) {
        float fogged = fog();
        float hiding = mix(1.8, 0.7, fogged); // in fog, the air shows over its lit side as well
        colour *= max(1.0 - hiding * moon.g, 0.0);
        colour += overexposed(moon.rgb) * mix(vec3(1.0), FOG_TINT, fogged);
    }
    float amount = stars_seen();
    float pixel = 2.0 / min(u_resolution.x, u_resolution.y);
    float brightness = amount * glare * (1.0 - moon.a);
    gl_FragColor = vec4(colour + brightness * moon_stars(v_place.xy, pixel, amount * amount), 1.0);
}
