// The room that the landscape needs in the picture. `half_size` is the camera's.
#include "kind.glsl"
#ifdef LANDSCAPE_FLAT
const bool IS_HELD_STILL = true;
#else
const bool IS_HELD_STILL = false;
#endif

// Of the picture's height, below the horizon.
float land_share(vec2 half_size)
{
#ifdef LANDSCAPE_LAKE
    return 0.27;
#else
    return 0.25;
#endif
}

// The tangent of an altitude that no land reaches.
float highest_land(vec2 half_size)
{
    return HIGHEST_RIDGE;
}
