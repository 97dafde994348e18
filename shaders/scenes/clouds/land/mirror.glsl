// What the lake mirrors, blurred by its ripples, for flow.frag.
#include "../key_varyings.glsl"
#include "ripples.glsl"
#include "sky_light.glsl"
uniform sampler2D sky, key;

// The share of ripples that slope so as to mirror the light, beside that of those that are level.
float glitter_share(vec3 view_dir, vec3 light_dir)
{
    const vec2 CALM_SLOPE = vec2(0.06, 0.12), WIND_SLOPE = vec2(0.12, 0.16);
    const float DISC_SINE = 0.1; // keeps the path wide under a light that is low
    vec3 normal = light_dir - view_dir;
    vec2 slope = normal.xz /
                 ((max(normal.y, 0.0) + DISC_SINE) * (CALM_SLOPE + WIND_SLOPE * water_roughness()));
    return 1.0 / pow(1.0 + 0.4 * dot(slope, slope), 2.0);
}

// How much of the water glitters. Out of view, the cloud in front of the light is a guess.
float glitter(Camera camera)
{
    const float SUN_GAIN = 2.6, MOON_GAIN = 30.0;
    const float DISC_RADIUS = 0.012; // as a share of the key
    Lighting lighting = key_lighting();
    Coverage coverage = key_coverage();
    vec2 position = camera_project(camera, lighting.direction).xy;
    float out_of_view = smoothstep(0.9, 1.2, max(abs(position.x), position.y));
    float strength = glitter_share(normalize(v_ray), lighting.direction) *
                     (is_moonlit(lighting) ? MOON_GAIN : SUN_GAIN) *
                     direct_on_ground(lighting, coverage).r;
    float cloud = max(coverage.low, coverage.middle);
    if (out_of_view < 1.0) {
        vec2 uv = key_uv(position);
        cloud = mix(0.5 * (texture2D(key, uv - DISC_RADIUS).a + texture2D(key, uv + DISC_RADIUS).a),
                    cloud, out_of_view);
    }
    return 1.0 - exp2(-strength * sqrt(1.001 - cloud) * (1.0 - sky_closure(coverage)));
}

// The level of the sky that is mirrored here, and in alpha how much of the water glitters.
vec4 mirror_image()
{
    const int TAPS = 8;
    Camera camera = Camera(v_camera.xy, v_camera.zw);
    float alpha = glitter(camera);
    // The sides of ripples that face us are seen most, and they mirror a higher sky.
    float lift = water_roughness() * (0.035 - 0.25 * v_ray.y);
    vec2 centre = camera_project(camera, vec3(v_ray.x, lift - v_ray.y, v_ray.z)).xy;
    vec2 blur = vec2(0.008 + 0.2 * lift, 0.012 + 1.3 * lift) / camera.half_size;
    vec3 level = sqrt(mean_sky(sky, key, centre, blur, TAPS) + 1e-9);
    // The water also sparkles under the bright places of a deck, unless a fog softens those.
    const float BREAK_GLITTER = 0.42;
    float breaks = v_deck * (1.0 - fogginess()) * smoothstep(0.6, 0.9, level.r);
    return vec4(level, max(alpha, BREAK_GLITTER * breaks));
}
