uniform sampler2D picture;
varying vec2 v_uv;
varying float v_flicker;

void main()
{
    vec4 texel = texture2D(picture, v_uv);
    gl_FragColor = vec4(texel.rgb * (1.0 + texel.a * v_flicker), 1.0);
}
