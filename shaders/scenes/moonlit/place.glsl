// Where the moon hangs, and how its light falls away. Places are as v_point is.
#include "lib/geometry.glsl"
#include "lib/sky/moon_light.glsl"
#include "lib/sky/window.glsl"
uniform float size, wander, roam;

float moon_radius()
{
    return size * moon_scale();
}

// Above and right of the middle, as far as there is room, on a slow figure of eight.
vec2 moon_centre()
{
    vec2 room = max(screen_point(vec2(1.0), u_screen) - 1.1 * size, 0.0);
    vec2 loop = vec2(unit_circle(roam).y, unit_circle(2.0 * roam).y);
    return room * (vec2(0.3, 0.5) + wander * vec2(0.25, 0.14) * loop);
}

// The light comes from the lit part of the disc.
vec2 light_centre()
{
    return moon_centre() + moon_radius() * moon_light_centre();
}

// The eye adapts, so a crescent's sky is far less dim than a light meter would say.
float moonshine()
{
    return mix(0.4, 1.0, sqrt(moon_brightness()));
}

// How far a place is from the light, in a unit that grows with the moon, but more slowly.
vec2 from_light(vec2 point)
{
    return (point - light_centre()) / (0.2 + 0.5 * moon_radius());
}
