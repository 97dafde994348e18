// What the lake mirrors, blurred by its ripples, for flow.frag.
#include "ripples.glsl"
#include "sky_light.glsl"
uniform sampler2D sky, key;

// How much of the light gets past the clouds. Out of view, that is a guess from their cover.
float light_transmittance(Camera camera, vec3 light_dir, Coverage coverage)
{
    const float DISC_WIDTH = 0.06; // in radians
    const int TAPS = 5;
    vec2 position = camera_project(camera, light_dir).xy;
    float out_of_view = smoothstep(0.9, 1.2, max(abs(position.x), position.y));
    return mix(sqrt(mean_sky(sky, key, position, DISC_WIDTH / camera.half_size, TAPS).a + 1e-6),
               1.0 - max(coverage.low, coverage.middle), out_of_view);
}

// The share of ripples that slope so as to mirror the light, beside that of those that are level.
float glitter_share(vec3 view_dir, vec3 light_dir)
{
    const vec2 CALM_SLOPE = vec2(0.06, 0.12), WIND_SLOPE = vec2(0.12, 0.16);
    const float DISC_SINE = 0.1; // keeps the path wide under a light that is low
    vec3 normal = light_dir - view_dir;
    vec2 slope = normal.xz / ((max(normal.y, 0.0) + DISC_SINE) *
                              (CALM_SLOPE + WIND_SLOPE * water_roughness()));
    return 1.0 / pow(1.0 + 0.4 * dot(slope, slope), 2.0);
}

// The level of the sky that is mirrored along a ray, and in alpha how much of the water glitters.
vec4 mirror_image(vec3 ray, Camera camera, Coverage coverage, float sun_altitude)
{
    const float SUN_GLITTER = 1.5, MOON_GLITTER = 16.0;
    const int TAPS = 8;
    // The sides of ripples that face us are seen most, and they mirror a higher sky.
    float lift = water_roughness() * (0.035 - 0.25 * ray.y);
    vec2 centre = camera_project(camera, vec3(ray.x, lift - ray.y, ray.z)).xy;
    vec2 blur = vec2(0.008 + 0.2 * lift, 0.012 + 1.3 * lift) / camera.half_size;
    vec3 level = sqrt(mean_sky(sky, key, centre, blur, TAPS).rgb + 1e-9);

    Orientation orientation = orientation_for(camera);
    Lighting lighting = lighting_for(orientation.sun, orientation.moon, sun_altitude);
    float glitter = glitter_share(normalize(ray), lighting.direction) *
                    (is_moonlit(lighting) ? MOON_GLITTER : SUN_GLITTER);
    glitter *= light_transmittance(camera, lighting.direction, coverage);
    float direct = direct_on_ground(lighting, coverage).r;
    return vec4(level, 1.0 - exp2(-glitter * direct));
}
