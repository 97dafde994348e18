// Sets up screen.frag. The including shader defines `Light scene_light()` before this.
attribute vec2 a_position;
uniform vec2 detail_drift;
varying vec4 v_uv; // on the screen, and in the detail tile
varying float v_peak;

// Billows stand up from the deck, so they shrink with distance less than it does, and are hardly
// foreshortened. That also keeps a texel near the size of a pixel everywhere.
const float DETAIL_SILL = 0.22;
const vec2 DETAIL_SCALE = vec2(1.7, 1.9);

void main()
{
    vec2 point = window_point(a_position) + vec2(0.0, DETAIL_SILL);
    v_uv = vec4(a_position * 0.5 + 0.5,
                vec2(point.x / point.y, log(point.y)) * DETAIL_SCALE - detail_drift);
    v_peak = scene_light().peak;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
