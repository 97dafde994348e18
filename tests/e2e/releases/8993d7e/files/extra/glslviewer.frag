uniform sampler2D u_buffer0;
uniform vec2 u_resolution;
void main()
{
#ifdef BUFFER_0
    gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0);
#else
    gl_FragColor = texture2D(u_buffer0, gl_FragCoord.xy / u_resolution);
#endif
}
