// The three layers: how high they are, how much they cover, and how far their winds have blown
// them. Lengths are kilometres.
#include "view.glsl"
uniform float cover, low, middle, high, speed, front, boiling;
uniform vec2 low_drift, shear;
uniform float low_choice, middle_choice, high_choice;

const float EARTH = 6371.0;
const float LOW_BASE = 1.25, LOW_DEPTH = 1.05, MIDDLE_HEIGHT = 4.4, HIGH_HEIGHT = 9.0;

// Each layer's drift wraps after this distance, so every texture repeats a whole number of times in
// it.
const float WORLD = 192.0;

// Left to themselves, the upper layers come and go over the hours.
float spell(float turns)
{
    return 0.5 + 0.5 * unit_circle(turns).x;
}

// 1 at sunrise and sunset, when heaps dwindle and leave the sky to the upper layers.
float evening()
{
    return 1.0 - smoothstep(2.0, 25.0, abs(sun_altitude));
}

// Left to itself, an overcast is a sheet of middle cloud, with low cloud ragged and dark under it.
float closing_in()
{
    return smoothstep(0.68, 0.95, cover);
}

float low_cover()
{
    return low_choice == AUTO
               ? cover * (1.0 - 0.6 * evening() * (1.0 - cover)) - 0.32 * closing_in()
               : low;
}

// From 0 for separate heaps to 1 for a closed deck.
float low_closure()
{
    return smoothstep(0.6, 0.97, low_cover());
}

float middle_cover()
{
    float natural = cover * mix(0.85 * evening(), 0.7 + 0.5 * evening(), spell(3.0 * front));
    return middle_choice == AUTO ? mix(natural, 1.0, closing_in()) : middle;
}

// From 0 to 1 as the middle layer shuts out the lamp.
float middle_closure()
{
    return smoothstep(0.65, 1.0, middle_cover());
}

float high_cover()
{
    return high_choice == AUTO
               ? cover * (mix(0.25, 0.9, spell(2.0 * front + 0.3)) + 0.45 * evening())
               : high;
}

// How far each wind has gone, as a share of WORLD. A phase's y is toward the viewer.
vec2 low_blown(vec2 drift)
{
    return vec2(drift.x, -drift.y);
}

// But for the shear, the upper layers would cross the window in step with the low one. The shear
// slows and veers them, and has a top speed, because a key cannot show what one layer uncovers of
// another. The factors are whole numbers, so that the phases can still wrap.
vec2 middle_blown(vec2 drift, vec2 sheared)
{
    return low_blown(3.0 * drift + mat2(-2.0, -1.0, 1.0, -2.0) * sheared);
}

vec2 high_blown(vec2 drift, vec2 sheared)
{
    return low_blown(6.0 * drift + mat2(-7.0, -3.0, 3.0, -7.0) * sheared);
}

// The multiple of a ray at which it reaches a height over the curved Earth.
float depth_at(vec3 ray, float height)
{
    float rise = max(ray.y, 0.0);
    return 2.0 * height / (rise + sqrt(rise * rise + 2.0 * height * dot(ray.xz, ray.xz) / EARTH));
}

// A key sees a little more than the screen does, so that it can slide.
float key_margin(float wind_speed)
{
    return 1.035 + 0.013 * wind_speed;
}

// For a key pass, whose whole picture `uv` spans.
vec3 key_ray(vec2 uv)
{
    return ray_through((2.0 * uv - 1.0) * key_margin(speed));
}

// The share of a cloud's light that comes so far. Haze lies low, so a high cloud is less `deep` in
// it.
vec3 through_haze(float kilometres, float deep)
{
    return exp2(-deep * kilometres / vec3(13.2, 12.7, 11.2));
}
