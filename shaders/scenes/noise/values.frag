// Each cell's value at this moment.
#include "grid.glsl"
#include "lib/hash.glsl"
uniform float change;
varying vec2 v_uv;

void main()
{
    gl_FragColor = vec4(swinging_value(hash2(v_uv * GRID_SIDE), change));
}
