// Black, and clear everywhere but over the stars, which it dims by turns.
uniform sampler2D starry;
varying vec2 v_uv;
varying float v_flicker;

void main()
{
    gl_FragColor = vec4(0.0, 0.0, 0.0, texture2D(starry, v_uv).a * v_flicker);
}
