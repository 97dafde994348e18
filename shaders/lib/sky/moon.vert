// The vertex half of the moon's disc; moon.frag is the other.
#include "lib/sky/moon_light.glsl"
#include "lib/sky/moon_varyings.glsl"

uniform float earthshine;

// `offset` is this vertex's position from the disc's centre, and `pixel` is a pixel's size, both in
// moon radii.
void moon_setup(vec2 offset, float pixel)
{
    vec3 sun = moon_sun();
    vec4 shadow = moon_shadow();
    // Earth is full when the moon is new.
    float earth = 0.5 - 0.5 * sun.z;
    v_moon_point = vec3(offset, pixel);
    v_moon_sun = MOON_AXES * sun;
    v_moon_light = vec2(mix(1.0, 1.3, earth * earth) + 0.03 * length(sun.xy),
                        earthshine * earth * mix(0.25, 1.0, earth * earth));
    v_moon_relief = moon_look(sun.z);
    v_moon_shadow = vec3(offset - shadow.xy, shadow.z);
}
