// Sets up deck.frag. The including shader defines, before this:
//     Light scene_light()
//     void cloud_colours(Light light, vec2 point, out vec3 lit, out vec3 shade)
attribute vec2 a_position;
uniform vec2 heap_drift, weather_drift, cirrus_drift;
uniform float cover, brewing;

varying vec4 v_heap;   // where the ray enters the deck, and its step to the next level
varying vec4 v_layers; // where it meets the weather, and the cirrus
varying vec2 v_light;  // the step toward the source; the weights of slope and of thickness
varying vec3 v_lit, v_shade;
varying float v_bias;

// Tiles for each unit of the deck's height. No two have a simple ratio, so no repeat lines up.
const float HEAP_SCALE = 0.2, WEATHER_SCALE = 0.123, CIRRUS_SCALE = 0.171;

void main()
{
    Light light = scene_light();
    vec2 point = window_point(a_position);
    vec2 ground = layer_point(point);

    v_heap.xy = ground * HEAP_SCALE - heap_drift;
    v_layers = vec4(ground * WEATHER_SCALE - weather_drift + vec2(0.0, brewing),
                    ground * CIRRUS_SCALE - cirrus_drift);

    vec2 toward = light.source - point;
    toward *= inversesqrt(dot(toward, toward) + 0.008);
    v_heap.zw = v_heap.xy + toward * vec2(0.05, 0.075) * HEAP_SCALE;
    v_light = vec2(mix(5.5, 7.0, light.low), mix(4.6, 5.0, light.low));
    v_bias = -0.82 + (cover - 0.5) * (0.55 + 2.0 * (cover - 0.5) * (cover - 0.5));

    cloud_colours(light, point, v_lit, v_shade);
    v_lit = (v_lit - v_shade) / light.peak;
    v_shade /= light.peak;

    // With the distance as w, the GPU itself interpolates in perspective.
    gl_Position = vec4(a_position, 0.0, 1.0) / point.y;
}
