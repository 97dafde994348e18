// The clouds' broad shapes and their light, at a fraction of the screen's size. Writes their colour
// and their density, from which the screen's pass cuts the fine edges.
uniform sampler2D shape;
varying vec4 v_heap, v_layers;
varying vec2 v_light;
varying vec3 v_lit, v_shade;
varying float v_bias;

void main()
{
    float bias = 0.6 * texture2D(shape, v_layers.xy).g + v_bias + 0.1;
    float cirrus = max(texture2D(shape, v_layers.zw).b - 0.42, 0.0);
    vec2 heap = texture2D(shape, v_heap.xy).ra;
    float sunward = texture2D(shape, v_heap.zw).r;

    float body = max(heap.x + bias + 0.1, 0.0);
    float base = max(0.8 * heap.y + 0.2 * heap.x + bias + 0.02, 0.0);
    float depth = base * base / (base + 0.1);
    float slope = (heap.x - sunward) * min(body * 6.0, 1.0) / (1.0 + 4.0 * depth);
    float light = exp2(v_light.x * slope - v_light.y * 1.5 * depth - 0.15);

    float density = body * body / (body + 0.08) * 4.0 + cirrus * cirrus * 1.1;
    gl_FragColor = vec4(v_shade + v_lit * light * inversesqrt(1.0 + 0.55 * light * light) * 1.12, density);
}
