// No built-in scene uses this. It is kept for the scenes that users have copied or written.
//
// The clouds' broad shapes and their light, for a pass at a fraction of the screen's size.
// Heaps and weather drift at different speeds and add up, so that shapes form and dissolve.
uniform sampler2D shape;
varying vec4 v_heap, v_layers, v_deck;

struct Cloud {
    float light;   // 0 in full shade, to about 1
    float density; // from which screen.frag cuts the fine edges
};

// 0 below 0, then rising to a slope of 1 with no corner, which would show as a line.
float soft_onset(float x, float softness)
{
    x = max(x, 0.0);
    return x * x / (x + softness);
}

Cloud cloud_here()
{
    float weather = 0.6 * texture2D(shape, v_layers.xy).g + v_deck.x;
    float cirrus = max(texture2D(shape, v_layers.zw).b - 0.38, 0.0);
    vec2 heap = texture2D(shape, v_heap.xy).ra; // its outline, and its base
    float toward_light = texture2D(shape, v_heap.zw).r;

    float body = soft_onset(heap.x + weather + 0.085, 0.04);
    float depth = soft_onset(mix(heap.x, heap.y, 0.8) + weather + 0.035, 0.12);
    depth /= 1.0 + 1.6 * depth; // an overcast keeps some shape
    float slope = (heap.x - toward_light) * min(body * 12.0, 1.0);
    float light = exp2(v_deck.y * slope - v_deck.z * depth + 0.15);
    return Cloud(light * inversesqrt(0.75 + 0.6 * light * light),
                 3.6 * body + v_deck.w * cirrus * cirrus);
}
