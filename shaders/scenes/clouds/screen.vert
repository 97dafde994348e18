#include "lib/sky/screen.vert"
#include "light.glsl"

void main()
{
    screen_setup(mix(0.12, -0.22, underlighting()) + 0.18 * darkness());
}
