// The vertex shader's half of deck.frag.
#include "window.glsl"
uniform vec2 heap_drift, weather_drift, cirrus_drift;
uniform float cover, brewing;

varying vec4 v_heap;   // where the ray meets the heaps, and a step from there toward the light
varying vec4 v_layers; // where it meets the weather, and the cirrus
varying vec4 v_deck;   // the bias of density; the weights of slope, of depth and of cirrus

// Tiles for each unit of the deck's height. No two have a simple ratio, so no repeat lines up.
const float HEAP_SCALE = 0.2, WEATHER_SCALE = 0.123, CIRRUS_SCALE = 0.171;
const vec2 LIGHT_STEP = vec2(0.01, 0.015);

// Gentle in the middle, and steep enough at the ends to be wholly clear and wholly overcast.
float density_bias()
{
    float excess = cover - 0.5;
    return -0.71 + excess * (0.55 + 2.2 * excess * excess);
}

// `source` is the sun or moon, on the glass. `slope` is how much a face that is turned to it gains,
// `depth` how much thick cloud loses, and `clearing` thins the cloud here. Returns gl_Position.
vec4 deck_setup(vec2 position, vec2 source, float slope, float depth, float clearing)
{
    vec2 point = window_point(position);
    vec2 ground = layer_point(point);
    vec2 toward = source - point;
    toward *= inversesqrt(dot(toward, toward) + 0.006);

    v_heap.xy = ground * HEAP_SCALE - heap_drift;
    v_heap.zw = v_heap.xy + toward * LIGHT_STEP;
    v_layers = vec4(ground * WEATHER_SCALE - weather_drift + vec2(0.0, brewing),
                    ground * CIRRUS_SCALE - cirrus_drift);
    v_deck = vec4(density_bias() - clearing, slope, depth, 1.5 * smoothstep(0.0, 0.25, cover));

    // With the distance as w, the GPU itself interpolates in perspective.
    return vec4(position, 0.0, 1.0) / point.y;
}
