// Where the moon hangs, and how its light falls away. Places are as v_point is.
#include "lib/geometry.glsl"
#include "lib/sky/moon_light.glsl"
#include "rough.glsl"
uniform vec2 u_screen;
uniform float size, wander, roam;

float moon_radius()
{
    return size * moon_scale();
}

// Above and right of the middle, as far as there is room, on a slow figure of eight.
vec2 moon_centre()
{
    vec2 room = max(screen_point(vec2(1.0), u_screen) - 1.1 * size, 0.0);
    vec2 turn = rough_circle(roam);
    vec2 loop = turn.y * vec2(1.0, 2.0 * turn.x);
    return room * (vec2(0.2, 0.24) + wander * vec2(0.42, 0.3) * loop);
}

// The light comes from the lit part of the disc.
vec2 light_centre()
{
    return moon_centre() + moon_radius() * moon_light_centre();
}

// From 0 to 1 as the last of the moon goes into Earth's shadow.
float totality()
{
    return smoothstep(0.75, 1.0, moon_eclipse());
}

// The eye adapts, so a crescent's sky is far less dim than a light meter would say.
float moonshine()
{
    return mix(0.55, 1.0, root(moon_brightness())) * (1.0 - 0.45 * totality());
}

// How far a place is from the light, in radii of the corona, which grows more slowly than the moon.
vec2 from_light(vec2 point)
{
    return (point - light_centre()) / (0.58 + 1.15 * moon_radius());
}
