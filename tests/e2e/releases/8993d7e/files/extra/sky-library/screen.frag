// Every function of lib/sky that the manual lists, with the types that it lists.
#include "lib/dither.glsl"
#include "lib/sky/air.glsl"
#include "lib/sky/heavens.glsl"
#include "lib/sky/moon_stars.glsl"
#include "lib/sky/volume.glsl"

void main()
{
    vec3 up = normalize(vec3(v_uv, 1.0));
    vec3 light = air_colour(up, up, 30.0) + air_ambient(30.0) + starlight(up, 0.01, 5.5) +
                 air_sunlight(AIR_GROUND + AIR_LOW + AIR_MIDDLE - AIR_HIGH, 30.0) + milky_way(up) +
                 starlight_in_view(up, up, 0.01, 5.5) + moon_stars(v_point, 0.01, 1.0) +
                 scattering_lobe(0.5, 0.5) + volume_noise(up) + even_grain(gl_FragCoord.xy);
    gl_FragColor = length(developed(light)) < 10.0 ? vec4(0.0, 1.0, 0.0, 1.0) : vec4(1.0);
}
