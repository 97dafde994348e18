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
    vec3 sky = mean_sky(sky_after, key_after, centre, size, TAPS);
    vec3 direct = direct_on_ground(key_lighting(), key_coverage()) / MOST_DIRECT;
    vec3 light = mix(sky, direct, float(row == DIRECT_ROW));
    gl_FragColor = vec4(sqrt(light + 1e-9) + even_grain(gl_FragCoord.xy), 1.0);
}
#endif
