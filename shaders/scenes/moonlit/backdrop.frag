// The moon, its glow and the stars.
#include "falloff.glsl"
#include "lib/sky/grain.glsl"
#include "lib/sky/moon.frag"
#include "lib/sky/stars.glsl"
uniform float stars, glow;
varying vec4 v_place;
varying vec3 v_night, v_tint;

void main()
{
    vec4 grain = with_grain(vec4(0.0));
    float reach = dot(v_place.zw, v_place.zw);
    vec3 halo = vec3(0.3, 0.3, 0.3) / (1.0 + 0.9 * reach * reach) +
                vec3(0.06, 0.10, 0.18) / (1.0 + 0.14 * reach);
    vec3 air = night_air(v_night.x, v_night.z) + 2.0 * glow * v_tint * halo;
    vec3 starlight = star_field(v_place.xy, v_night.y, stars) * reach / (reach + 5.0 * v_night.z);

    // The air is in front of the moon too, so its dark side is never darker than the sky.
    vec4 moon = moon_disc();
    vec3 dazzle = moon.rgb * (1.2 - 0.16 * moon.g); // brighter than in a telescope, as the eye has it
    vec3 beyond = dazzle + (1.0 - moon.a) * starlight;
    gl_FragColor = grain + vec4(beyond + air * max(1.0 - 2.2 * moon.g, 0.0), 1.0);
}
