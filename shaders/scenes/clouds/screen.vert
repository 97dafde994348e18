#include "lib/sky/screen.vert"
#include "light.glsl"
varying float v_light;

void main()
{
    v_light = cloud_peak(palette());
    screen_setup(mix(0.12, -0.22, underlighting()) + 0.18 * darkness());
}
