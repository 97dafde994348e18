// The land, which is drawn onto the backdrop so that it is as sharp as the screen. Its alpha tells
// screen.frag where to leave the clouds out.
#include "kind.glsl"
#ifndef HAS_LAND
#include "../blank.frag"
#else
#ifdef HAS_RIDGES
#include "ridges.glsl"
#else
#include "picture.glsl"
#endif
#include "../glare.glsl"
#include "lib/dither.glsl"
#include "rim.glsl"
uniform sampler2D key_after;
uniform vec2 u_resolution;

// Far air glows as the horizon does. Near air is lit by the sky overhead, and so is never warm.
vec3 haze_light(float transmittance)
{
    const vec3 SLATE = vec3(0.62, 0.8, 1.08), MAUVE = vec3(0.95, 0.7, 1.15);
    vec3 far = light_in(HAZE_ROW);
    float warmth = clamp(1.5 * (far.r - far.b) / (far.r + 1e-4) - 0.3, 0.0, 1.0);
    vec3 near = mix(SLATE, MAUVE, warmth) * dot(far, LUMINANCE);
    return mix(far, near, transmittance * (0.9 - 0.6 * far.r * far.r));
}

void main()
{
    Ground ground = ground_here();
    vec3 light =
        ground.albedo * (light_in(SKY_ROW) + ground.direct * MOST_DIRECT * light_in(DIRECT_ROW));
    vec4 cloud = texture2D(key_after, key_uv(2.0 * v_uv - 1.0));
    float fog_transmittance = exp2(-ground.path * murk(cloud.g));
    vec3 transmittance = fog_transmittance * air_transmittance(ground.path);

    // Land that is lost in a fog must match the fog just beside it.
    const float HAZE_SHADE = 0.86, HIGHLIGHT_COMPRESSION = 0.75;
    vec3 haze = haze_light(sqrt(transmittance.g));
    vec3 beside = cloud.rgb + (1.0 - cloud.a) * sqrt(haze * sky_dimming_in_fog() + 1e-9);
    haze = mix(beside * beside, HAZE_SHADE * haze, smoothstep(0.0, 0.4, fog_transmittance));
    light = mix(haze, light / (1.0 + HIGHLIGHT_COMPRESSION * light), transmittance);
    vec4 colour = vec4(sqrt(light + 1e-9), 1.0) * ground.coverage;

    float outside = clamp(1.0 - 1.5 * ground.rim, 0.0, 1.0);
    float rim = rim_strength(cloud.a) * (1.0 - outside * outside);
    colour += vec4(beside, 1.0) * ((1.0 - colour.a) * rim);
    gl_FragColor = vec4(colour.rgb + colour.a * even_grain(v_uv * u_resolution), colour.a);
}
#endif
