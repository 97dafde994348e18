// The land, which is drawn onto the backdrop so that it is as sharp as the screen. Its alpha tells
// screen.frag where to leave the clouds out.
//
// The clouds have half the resolution, and would blur the skyline. So where they are opaque, this
// also draws a narrow rim of them above the land, and they end on that.
#include "kind.glsl"
#ifndef HAS_LAND
#include "../blank.frag"
#else
#ifdef HAS_RIDGES
#include "ridges.glsl"
#else
#include "picture.glsl"
#endif
#include "lib/dither.glsl"
uniform sampler2D key_after;
uniform vec2 u_resolution;

// Far air glows as the horizon does. Near air is lit by the sky overhead, and so is never warm.
vec3 haze_light(float transmittance)
{
    const vec3 COOL = vec3(0.72, 0.8, 1.12);
    vec3 far = light_in(HAZE_ROW);
    float warmth = clamp(2.0 * (far.r - far.b) / (far.r + 1e-4), 0.0, 1.0);
    return mix(far, COOL * dot(far, LUMINANCE), warmth * transmittance * (0.9 - 0.6 * far.r));
}

void main()
{
    Ground ground = ground_here();
    vec3 light =
        ground.albedo * (light_in(SKY_ROW) + ground.direct * MOST_DIRECT * light_in(DIRECT_ROW));
    vec3 transmittance = air_transmittance(ground.path);
    vec4 cloud = texture2D(key_after, key_uv(2.0 * v_uv - 1.0));
    float opaque = smoothstep(0.82, 0.92, cloud.a);
    vec3 cloud_level = cloud.rgb / max(cloud.a, 0.5);

    // Land that is lost in a fog must match the fog just beside it.
    const float HAZE_SHADE = 0.86, HIGHLIGHT_COMPRESSION = 0.75;
    float lost = opaque * smoothstep(0.6, 1.0, 1.0 - transmittance.r);
    vec3 haze = mix(HAZE_SHADE * haze_light(transmittance.g), cloud_level * cloud_level, lost);
    light = mix(haze, light / (1.0 + HIGHLIGHT_COMPRESSION * light), transmittance);
    vec4 colour = vec4(sqrt(light + 1e-9), 1.0) * ground.coverage;

    float outside = clamp(1.0 - 1.5 * ground.rim, 0.0, 1.0);
    colour += vec4(cloud_level, 1.0) * ((1.0 - colour.a) * opaque * (1.0 - outside * outside));
    gl_FragColor = vec4(colour.rgb + colour.a * even_grain(v_uv * u_resolution), colour.a);
}
#endif
