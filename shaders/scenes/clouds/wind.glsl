// How far the wind has carried each layer, and the margin that a key needs to slide with it.
#include "lib/geometry.glsl"
uniform float speed, direction;
uniform vec2 low_drift, shear;

// These give an offset in x and z, as a share of WORLD_SIZE. A phase's y is toward the viewer.
vec2 low_offset(vec2 drift)
{
    return vec2(drift.x, -drift.y);
}

// But for the shear, the upper layers would cross the picture in step with the low one. The shear
// slows and veers them. It has a top speed, because a key cannot show what one layer uncovers of
// another.
vec2 middle_offset(vec2 drift, vec2 sheared)
{
    const float SPEEDUP = 3.0;
    const mat2 VEER = mat2(-2.0, -1.0, 1.0, -2.0);
    return low_offset(SPEEDUP * drift + VEER * sheared);
}

vec2 high_offset(vec2 drift, vec2 sheared)
{
    const float SPEEDUP = 6.0;
    const mat2 VEER = mat2(-7.0, -3.0, 3.0, -7.0);
    return low_offset(SPEEDUP * drift + VEER * sheared);
}

// From -1 to 1 as it blows to the right.
float rightward_wind()
{
    return unit_circle(direction / 360.0).x;
}

// How far the wind carries rain to the right, for each unit that it falls.
float wind_slant()
{
    const float MOST_SLANT = 1.3, HALF_SLANT_SPEED = 5.0;
    return MOST_SLANT * speed / (speed + HALF_SLANT_SPEED) * rightward_wind();
}

// How much wider a key's view is than the screen's.
float key_overscan(float wind_speed)
{
    return 1.035 + 0.013 * wind_speed;
}

// The position in the screen's picture, for camera_ray(), of a `uv` in a key.
vec2 key_position(vec2 uv)
{
    return (2.0 * uv - 1.0) * key_overscan(speed);
}

// The reverse of that.
vec2 key_uv(vec2 position)
{
    return 0.5 + 0.5 * position / key_overscan(speed);
}
