// Green is full if `bright` is sampled as its keys say, and holds more than 1.
uniform sampler2D bright;
void main()
{
    bool holds = near(texture2D(bright, vec2(1.45, 0.5)).r, 0.0) &&
                 near(texture2D(bright, vec2(0.55, 0.5)).r, 3.0);
    gl_FragColor = vec4(u_resolution.x / 32.0, float(holds), 0.0, 1.0);
}
