// How much low cloud lies in each pixel of the pass `flow`, and at what height. Red is a weight,
// and green is that times the height.
uniform sampler2D march;

vec2 tap(vec2 offset)
{
    // As cumulus_buffer.glsl has it, with the height in blue and the opacity's root in alpha.
    vec4 code = texture2D(march, v_uv + offset / u_resolution);
    // A tap on an edge mixes in the height of clear sky, which is 0, so solid taps count most.
    return code.a * code.a * code.a * vec2(1.0, code.b);
}

void main()
{
    const vec3 CORNER = vec3(0.25, 0.25, -0.25);
    vec2 sums = tap(CORNER.xy) + tap(-CORNER.xy) + tap(CORNER.xz) + tap(-CORNER.xz);
    gl_FragColor = vec4(0.25 * sums, 0.0, 1.0);
}
