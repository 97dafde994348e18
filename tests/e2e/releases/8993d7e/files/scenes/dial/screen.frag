uniform float level;
void main()
{
    gl_FragColor = vec4(level, 0.0, 0.0, 1.0);
#ifdef STYLE_BLUE
    gl_FragColor.b = 1.0;
#endif
}
