// The light on the land, which is measured in the finished sky of the keys.
#include "kind.glsl"
#ifndef HAS_LAND
#include "../blank.frag"
#else
#include "../glare.glsl"
#include "../illumination.glsl"
#include "../panel_drawing.glsl"
#include "lib/dither.glsl"
#include "light.glsl"
uniform sampler2D sky_after, key_after;

// `position` is -1 to 1 each way across the picture.
vec2 uv_in_key(vec2 position)
{
    return 0.5 + 0.5 * clamp(position, -1.0, 1.0) / key_overscan(speed);
}

// The mean light of the sky in a rectangle of the picture, and its transmittance.
vec4 mean_sky(vec2 corner, vec2 size)
{
    const int TAPS = 55;
    const float GOLDEN_STEP = 0.618034;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < TAPS; i++) {
        vec2 tap = vec2((float(i) + 0.5) / float(TAPS), fract(GOLDEN_STEP * float(i)));
        vec2 uv = uv_in_key(corner + size * tap);
        vec4 clear = read_panel(sky_after, SKY_PANELS, SKY_BACKDROP, uv);
        vec3 behind = developed(decode_light(clear.rgb, USUAL_LIGHT) *
                                (LARGEST_EXPOSURE * clear.a * sky_dimming_in_fog()));
        vec4 cloud = texture2D(key_after, uv);
        vec3 level = cloud.rgb + (1.0 - cloud.a) * behind;
        sum += vec4(level * level, 1.0 - cloud.a);
    }
    return sum / float(TAPS);
}

vec3 light_on_ground(Lighting lighting)
{
    const float HAZE_LOSS = 2.2, SETTING_SINE = 0.03;
    vec3 light = air_sunlight(AIR_GROUND, lighting.sun_altitude) *
                 smoothstep(0.0, SETTING_SINE, lighting.sun.y);
    if (is_eclipse())
        light = eclipsed(light);
    return (light + moonlight(lighting)) * exp2(-HAZE_LOSS * haze_optical_depth());
}

void main()
{
    const float HAZE_WIDTH = 0.2, HAZE_BOTTOM = 0.015, HAZE_HEIGHT = 0.06; // in radians
    const float DISC_WIDTH = 0.07, MOON_GLITTER_GAIN = 5.0;
    float row = floor(gl_FragCoord.y);
    Camera camera = key_camera();
    Lighting lighting = key_lighting();
    Coverage coverage = key_coverage();
    float horizon = horizon_position(camera);
    vec2 light_position = camera_project(camera, lighting.direction).xy;

    vec2 corner = vec2(-1.0, horizon), size = vec2(2.0, 1.0 - horizon);
    if (row == HAZE_ROW) {
        size = vec2(HAZE_WIDTH, HAZE_HEIGHT) / camera.half_size;
        corner = vec2(2.0 * v_uv.x - 1.0 - 0.5 * size.x, horizon + HAZE_BOTTOM / camera.half_size.y);
    } else if (row == GLITTER_ROW) {
        size = DISC_WIDTH / camera.half_size;
        corner = light_position - 0.5 * size;
    }
    vec4 sky = mean_sky(corner, size);

    float openness = 1.0 - sky_closure(coverage);
    float out_of_view = smoothstep(0.9, 1.3, max(abs(light_position.x), light_position.y));
    float seen = mix(sqrt(sky.a), 1.0 - max(coverage.low, coverage.middle), out_of_view);
    vec3 direct = openness * light_on_ground(lighting), light = sky.rgb;
    if (row == DIRECT_ROW)
        light = direct / MOST_DIRECT;
    else if (row == GLITTER_ROW)
        light = 1.0 - exp2(-direct * seen * (is_moonlit(lighting) ? MOON_GLITTER_GAIN : 1.0) * 2.0);
    gl_FragColor = vec4(sqrt(light) + even_grain(gl_FragCoord.xy), 1.0);
}
#endif
