// A sphere that goes through its phases.
uniform float size, month;
varying vec2 v_point;

void main()
{
    vec2 p = v_point / size;
    float depth = sqrt(max(0.0, 1.0 - dot(p, p)));
    float across = abs(4.0 * month - 2.0) - 1.0;
    float lit = max(0.0, dot(vec3(p, depth), vec3(0.8 * across, 0.0, 0.6))) * min(1.0, depth * 8.0);
    gl_FragColor = vec4(vec3(0.01, 0.01, 0.03) + vec3(0.9, 0.88, 0.82) * lit, 1.0);
}
