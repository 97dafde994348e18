// The light on the land, as light.glsl lays it out.
#include "kind.glsl"
#ifndef HAS_LAND
#include "../blank.frag"
#else
#include "../key_varyings.glsl"
#include "lib/dither.glsl"
#include "light.glsl"
#include "sky_light.glsl"
uniform sampler2D sky_after, key_after;

// The sides that face us are lit by the sky behind us, which is dim and grey when the light is low
// and ahead. `sky` is the mean of what is in view.
vec3 facing_sides(vec3 sky, vec3 light_dir)
{
    const float GAIN = 1.5, GREYING = 0.7, BACKLIT_LOSS = 0.65, NIGHT_LOSS = 0.3;
    float backlit = smoothstep(0.0, 0.8, light_dir.z) * (1.0 - smoothstep(0.0, 0.35, light_dir.y));
    float loss = max(BACKLIT_LOSS * backlit, NIGHT_LOSS * darkness_at(shown_sun_altitude()));
    return mix(sky, vec3(dot(sky, LUMINANCE)), GREYING) * (GAIN * (1.0 - loss));
}

void main()
{
    const vec2 HAZE_SIZE = vec2(0.2, 0.06); // in radians
    const float HAZE_RISE = 0.045;
    const int TAPS = 34;
    float row = floor(gl_FragCoord.y);
    Camera camera = Camera(v_camera.xy, v_camera.zw);
    float horizon = horizon_position(camera);
    vec2 centre = vec2(0.0, 0.5 + 0.5 * horizon), size = vec2(2.0, 1.0 - horizon);
    if (row == HAZE_ROW) {
        centre = vec2(2.0 * v_uv.x - 1.0, horizon + HAZE_RISE / camera.half_size.y);
        size = HAZE_SIZE / camera.half_size;
    }
    Lighting lighting = key_lighting();
    Coverage coverage = key_coverage();
    vec3 sky = mean_sky(sky_after, key_after, centre, size, TAPS);
    vec3 code = sqrt(direct_on_ground(lighting, coverage) / MOST_DIRECT + 1e-9);
    if (row <= SKY_ROW)
        code = sqrt((row == SKY_ROW ? facing_sides(sky, lighting.direction) : sky) + 1e-9);
    else if (row == DIRECTION_ROW)
        code = 0.5 + 0.5 * lighting.direction;
    else if (row == WEATHER_ROW)
        code = vec3(1.0 - (1.0 - coverage.low) * (1.0 - 0.6 * coverage.middle), snowfall(coverage),
                    rainfall(coverage));
    gl_FragColor = vec4(code + even_grain(gl_FragCoord.xy), 1.0);
}
#endif
