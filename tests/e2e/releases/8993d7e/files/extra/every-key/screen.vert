attribute vec2 a_position;
varying float v_reach;
void main()
{
    v_reach = abs(a_position.x); // 1 all over, unless the grid has a vertex in the middle
    gl_Position = vec4(a_position, 0.0, 1.0);
}
