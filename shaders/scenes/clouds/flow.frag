// Which layer is seen at each place in a key, so that screen.frag can slide it by that layer's
// wind.
//
// Red is the share that is low cloud. Green is that times how far its motion is from that of the
// layer's base to that of its top. Blue is the middle layer's share, and the rest is high cloud.
#include "upper_layers.glsl"
uniform sampler2D march;

// Low cloud is dilated by a square of taps, which gives its edges a border to move in.
const int TAPS_A_SIDE = 6;

void main()
{
    const float SIDE = float(TAPS_A_SIDE);
    const float FILTER_WIDTH = 3.0; // in pixels of this pass
    const float SOLID_TAPS = 1.5;   // so many make a place all low cloud
    vec2 sums = vec2(0.0);          // of the weight and the height
    for (int i = 0; i < TAPS_A_SIDE * TAPS_A_SIDE; i++) {
        float row = floor((float(i) + 0.5) / SIDE);
        vec2 offset = (vec2(float(i) - row * SIDE, row) + 0.5) / SIDE - 0.5;
        // As cumulus_buffer.glsl has it, with the height in blue and the opacity's root in alpha.
        vec4 code = texture2D(march, v_uv + FILTER_WIDTH * offset / u_resolution);
        // A tap on an edge mixes in the height of clear sky, which is 0, so solid taps count most.
        sums += code.a * code.a * code.a * vec2(1.0, code.b);
    }
    float low_share = min(sums.x / SOLID_TAPS, 1.0);
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    Coverage coverage = coverage_for(sun_altitude);
    float bank = banks_at(altocumulus_uv(key_ray(camera, v_uv)), coverage);
    float middle_share = smoothstep(-0.35, -0.1, bank);
    float height = sums.y / (sums.x + 1e-4);
    float parallax = height * (LOW_BASE + LOW_THICKNESS) / (LOW_BASE + height * LOW_THICKNESS);
    gl_FragColor = vec4(low_share, low_share * parallax, (1.0 - low_share) * middle_share, 1.0);
}
