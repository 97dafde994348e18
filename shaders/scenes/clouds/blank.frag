// For a pass that has nothing to draw in this variant of the scene.

void main()
{
    gl_FragColor = vec4(0.0);
}
