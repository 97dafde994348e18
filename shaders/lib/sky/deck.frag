// The clouds' broad shapes and their light, for a pass at a fraction of the screen's size.
// Heaps and weather drift at different speeds and add up, so that shapes form and dissolve.
varying vec4 v_heap, v_layers, v_deck;

// A scene that defines SEPARATE_TILES gives each layer a texture of its own, so that a read fetches
// no channels that it does not need. The deck is seen at a slant, for which a GPU picks too small a
// mipmap, hence the bias.
#ifdef SEPARATE_TILES
uniform sampler2D heap_tile, weather_tile, cirrus_tile;
const float SHARPER = -1.5;
vec2 heap_at(vec2 place) { return texture2D(heap_tile, place, SHARPER).ra; }
float weather_at(vec2 place) { return texture2D(weather_tile, place, SHARPER).r; }
float cirrus_at(vec2 place) { return texture2D(cirrus_tile, place, SHARPER).r; }
#else
uniform sampler2D shape;
vec2 heap_at(vec2 place) { return texture2D(shape, place).ra; }
float weather_at(vec2 place) { return texture2D(shape, place).g; }
float cirrus_at(vec2 place) { return texture2D(shape, place).b; }
#endif

struct Cloud {
    float light;   // 0 in full shade, to about 1
    float density; // from which billows.glsl cuts the fine edges
};

// 0 below 0, then rising to a slope of 1 with no corner, which would show as a line.
float soft_onset(float x, float softness)
{
    x = max(x, 0.0);
    return x * x / (x + softness);
}

Cloud cloud_here()
{
    float weather = 0.6 * weather_at(v_layers.xy) + v_deck.x;
    float cirrus = max(cirrus_at(v_layers.zw) - 0.38, 0.0);
    vec2 heap = heap_at(v_heap.xy); // its outline, and its base
    float toward_light = heap_at(v_heap.zw).x;

    float body = soft_onset(heap.x + weather + 0.085, 0.04);
    float depth = soft_onset(mix(heap.x, heap.y, 0.8) + weather + 0.035, 0.12);
    depth /= 1.0 + 1.6 * depth; // an overcast keeps some shape
    float slope = (heap.x - toward_light) * min(body * 12.0, 1.0);
    float light = exp2(v_deck.y * slope - v_deck.z * depth + 0.15);
    return Cloud(light * inversesqrt(0.75 + 0.6 * light * light),
                 3.6 * body + v_deck.w * cirrus * cirrus);
}
