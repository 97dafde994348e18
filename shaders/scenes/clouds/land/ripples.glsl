// How rough the lake is, which its surface and its mirror image must agree on.
#include "../wind.glsl"

// From near 0 for a mirror to near 1 in a gale. The parameter `speed` follows the real wind.
float water_roughness()
{
    const float HALF_ROUGH_SPEED = 1.8;
    return speed / (speed + HALF_ROUGH_SPEED);
}
