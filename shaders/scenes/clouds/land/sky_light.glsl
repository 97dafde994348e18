// Measures the light that reaches the land and the water.
#include "../camera.glsl"
#include "../glare.glsl"
#include "../illumination.glsl"
#include "../loops.glsl"
#include "../panels.glsl"

// The mean light of the finished sky in a rectangle of the picture, as the square of a level.
// `clear_sky` and `clouds` are the passes `sky` and `key`.
vec3 mean_sky(sampler2D clear_sky, sampler2D clouds, vec2 centre, vec2 size, int taps)
{
    const float GOLDEN_STEP = 0.618034;
    vec3 sum = vec3(0.0);
    for (int i = 0; i < UNTIL_BREAK; i++) {
        if (i == taps)
            break;
        vec2 tap = vec2(fract(GOLDEN_STEP * float(i) + 0.5), (float(i) + 0.5) / float(taps)) - 0.5;
        vec2 uv = key_uv(clamp(centre + size * tap, -1.0, 1.0));
        vec4 clear = read_panel(clear_sky, SKY_PANELS, SKY_BACKDROP, uv);
        vec4 cloud = texture2D(clouds, uv);
        vec3 behind = developed(decode_light(clear.rgb, USUAL_LIGHT) *
                                (LARGEST_EXPOSURE * clear.a * sky_dimming_in_fog()));
        vec3 level = cloud.rgb + (1.0 - cloud.a) * behind;
        sum += level * level;
    }
    return sum / float(taps);
}

// The sun's or the moon's, where no single cloud is in the way.
vec3 direct_on_ground(Lighting lighting, Coverage coverage)
{
    const float HAZE_LOSS = 2.2, SETTING_SINE = 0.03;
    const float CLOSURE_LOSS = 0.7; // an overcast still has breaks of light
    vec3 light = air_sunlight(AIR_GROUND, lighting.sun_altitude) *
                 smoothstep(0.0, SETTING_SINE, lighting.sun.y);
    if (is_eclipse())
        light = eclipsed(light);
    return (light + moonlight(lighting)) *
           ((1.0 - CLOSURE_LOSS * sky_closure(coverage)) * exp2(-HAZE_LOSS * haze_optical_depth()));
}
