// Which layer is seen at each place in a key, so that screen.frag can slide it by that layer's
// wind.
//
// Red is the share that is low cloud. Green is that times how far its motion is from that of the
// layer's base to that of its top. Blue is the middle layer's share, and the rest is high cloud.
//
// Below the horizon nothing slides, and with a lake this holds what that mirrors.
#ifdef OPENING
#include "blank.frag"
#else
#include "key_varyings.glsl"
#include "land/kind.glsl"
#include "upper_layers.glsl"
uniform sampler2D cells;
#ifdef HAS_WATER
#include "land/mirror.glsl"
#endif

vec4 flow_along(vec3 ray, Coverage coverage)
{
    // Low cloud is dilated by a square of cells, which gives its edges a border to move in.
    const float SOLID_CELLS = 0.375; // so many make a place all low cloud
    vec2 sums = vec2(0.0);           // of the weight and the height
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            sums += texture2D(cells, v_uv + vec2(x, y) / u_resolution).rg;
    // The deck moves as low cloud of a middling height does.
    const vec2 DECK_CELL = vec2(1.0, 0.4);
    sums += DECK_CELL * (SOLID_CELLS * smoothstep(0.0, 0.5, deck_cover(coverage)));
    float low_share = min(sums.x / SOLID_CELLS, 1.0);
    float bank = bank_from(bank_noise(altocumulus_uv(ray)), coverage);
    float middle_share = smoothstep(-0.35, -0.1, bank);
    float height = sums.y / (sums.x + 1e-4);
    float parallax = height * (LOW_BASE + LOW_THICKNESS) / (LOW_BASE + height * LOW_THICKNESS);
    return vec4(low_share, low_share * parallax, (1.0 - low_share) * middle_share, 1.0);
}

void main()
{
#ifdef HAS_WATER
    vec4 mirrored = vec4(0.0);
    if (v_ray.y < 0.0)
        mirrored = mirror_image();
    gl_FragColor = mix(mirrored, flow_along(v_ray, key_coverage()), step(0.0, v_ray.y));
#else
    gl_FragColor = flow_along(v_ray, key_coverage());
#endif
}
#endif
