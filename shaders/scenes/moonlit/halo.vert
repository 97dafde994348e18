#include "lib/sky/moon_light.glsl"
#include "halo.glsl"
attribute vec2 a_position;
varying vec2 v_offset; // from the moon's centre, in its radii
varying vec4 v_sun;    // the way to it, and the share of the disc that it lights
varying vec4 v_shadow; // the centre and the radius of Earth's, and how much light is left in it

const float UMBRA_GLOW = 0.04;

void main()
{
    v_offset = HALO_RADIUS * a_position;
    v_sun = vec4(moon_sun(), 0.5 + 0.5 * moon_sun().z);
    v_shadow = vec4(moon_shadow().xyz, UMBRA_GLOW * smoothstep(0.6, 1.0, moon_eclipse()));
    gl_Position = vec4(a_position, 0.0, 1.0);
}
