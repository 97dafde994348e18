// The sky behind the clouds.
#include "air.glsl"
#include "lib/sky/grain.glsl"
#include "lib/sky/stars.glsl"
varying vec3 v_zenith, v_middle, v_horizon, v_glow;
varying vec4 v_place;
varying vec2 v_point, v_light;

void main()
{
    vec3 sky = air_colour(v_zenith, v_middle, v_horizon, v_glow, v_place.z, v_place.xy);
    sky += star_field(v_point, v_place.w, v_light.x) * (1.0 - 0.9 * exp2(-12.0 * v_place.z));

    // The sun is a glare with no edge, as a camera sees it. It fills what is left up to white.
    float glare = v_light.y / (1.0 + 900.0 * dot(v_place.xy, v_place.xy));
    sky += (vec3(1.02, 1.01, 0.96) - min(sky, 1.0)) * (1.0 - exp2(-3.5 * glare));
    gl_FragColor = with_grain(vec4(sky, 1.0));
}
