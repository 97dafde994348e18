#include "lib/sky/moon.vert"
#include "covers.glsl"
#include "place.glsl"
attribute vec2 a_position;
uniform vec2 u_resolution;
uniform float earthshine_set;
varying vec4 v_place; // from the moon's centre, and from the light
varying vec2 v_night; // the moonshine, and the fog
varying vec3 v_tint;
varying vec4 v_sun; // the way to it, and how brightly it lights the limb

// A moon that is much sharper than the clouds looks pasted on.
const float LENS_BLUR = 0.0045, CLOUD_BLUR = 0.008, FOG_BLUR = 0.018;
// Beside the scene `moon`, this exposure burns a crescent out, and leaves the rest darker.
const float CRESCENT_GAIN = 1.7, EARTHSHINE_GAIN = 0.45, ECLIPSE_GAIN = 0.8;

void main()
{
    vec2 point = screen_point(a_position, u_screen);
    float pixel = 2.0 / min(u_resolution.x, u_resolution.y);
    float cloud = smoothstep(0.0, 0.5, low_cover() + middle_cover() + 0.5 * high_cover());
    float blur = mix(mix(LENS_BLUR, CLOUD_BLUR, cloud), FOG_BLUR, murk() * murk());
    moon_setup((point - moon_centre()) / moon_radius(), max(pixel, blur) / moon_radius());
    v_moon_light *= vec2(mix(1.0, CRESCENT_GAIN, max(-moon_sun().z, 0.0)), EARTHSHINE_GAIN);
    v_moon_light *= mix(1.0, ECLIPSE_GAIN, totality());
    v_moon_light.y *= mix((1.0 - 0.8 * murk()) * (1.0 - 0.9 * gloom()), 1.0, earthshine_set);
    v_place = vec4(point - moon_centre(), from_light(point));
    v_night = vec2(moonshine(), fog());
    v_tint = moon_tint() * moon_brightness();
    v_sun = vec4(moon_sun(), 1.0 - moon_eclipse());
    gl_Position = vec4(a_position, 0.0, 1.0);
}
