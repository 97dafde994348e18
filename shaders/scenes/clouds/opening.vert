// The camera, and how much of the sky the clouds will hide, for opening.frag.
#include "backdrop_varyings.glsl"
#include "camera.glsl"
attribute vec2 a_position;
uniform float cover, cover_set;
varying float v_veil;

void main()
{
    Camera camera = camera_for(shown_sun_altitude());
    v_ray = to_compass(camera_ray(camera, a_position), orientation_for(camera).heading).xzy;
    float modelled = cover * (1.0 - max(u_weather_low_known, u_weather_middle_known));
    float reported = max(max(u_weather_low, u_weather_middle), max(nimbus(), modelled));
    v_veil = max(smoothstep(0.2, 0.95, mix(reported, cover, cover_set)), fogginess());
    gl_Position = vec4(a_position, 0.0, 1.0);
}
