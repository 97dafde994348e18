// Three octaves of filtered noise, thresholded over a blue gradient.
uniform sampler2D random;
uniform float drift, cover;
varying vec2 v_uv, v_point;

void main()
{
    vec2 p = v_point / 128.0 + vec2(drift, 0.0);
    float density = texture2D(random, p).r * 0.57 + texture2D(random, p * 2.0).g * 0.29 +
                    texture2D(random, p * 4.0).b * 0.14;
    vec3 sky = mix(vec3(0.62, 0.76, 0.92), vec3(0.16, 0.36, 0.72), v_uv.y);
    gl_FragColor = vec4(mix(sky, vec3(1.0), clamp((density + cover - 0.9) * 4.0, 0.0, 1.0)), 1.0);
}
