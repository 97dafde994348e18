// The real stars and planets around the moon, for a slow pass that draws it enlarged. They turn with
// the disc, as the `orientation` parameter asks. The manifest needs this:
//
//     [texture star-table]
//     file = textures/stars.png
//     filter = nearest
//     wrap = clamp
//
// Let the disc hide what lies behind it. moon_disc() explains which of the two to call first.
//
//     vec3 light = moon_stars(point, pixel, stars);
//     vec4 moon = moon_disc();
//     vec3 colour = moon.rgb + light * (1.0 - moon.a);
#include "lib/sky/heavens.glsl"

#ifdef ORIENTATION_NORTH
uniform mat3 u_moon_north_view;
#define MOON_VIEW u_moon_north_view
#else
uniform mat3 u_moon_view;
#define MOON_VIEW u_moon_view
#endif

const float MOON_STARS_TANGENT = 0.36397; // the shorter side spans 40 degrees
const float MOON_STARS_FINEST_PIXEL = 2.0 / 1080.0; // so that stars do not shrink on a 4K screen

// `point` is as v_point is, but counted from the moon's centre, and `pixel` is the size of a pixel in
// the same units. `amount` runs from 0 for no stars, through 0.5 for magnitude 5.5, to 1 for all.
vec3 moon_stars(vec2 point, float pixel, float amount)
{
    vec3 direction = MOON_VIEW * normalize(vec3(MOON_STARS_TANGENT * point, -1.0));
    float angle = MOON_STARS_TANGENT * max(pixel, MOON_STARS_FINEST_PIXEL);
    float gain = min(8.0 * amount, 0.8 + 0.4 * amount);
    return gain * starlight_in_view(direction, -MOON_VIEW[2], angle, mix(2.0, 7.0, sqrt(amount)));
}
