// The clear sky behind a key's clouds, as panels.glsl lays it out.
#ifdef OPENING
#include "blank.frag"
#else
#include "clear_sky.glsl"
#include "lib/dither.glsl"
#include "panel_drawing.glsl"

// Every panel has the same dither, so that the errors of the clear sky and of the backdrop cancel.
void main()
{
    float panel = this_panel(), grain = even_grain(panel_texel());
    Lighting lighting = key_lighting();
    float sun_altitude = lighting.sun_altitude;
    vec3 view_dir = panel_view(), sky = vec3(0.0);
    float gain = 0.0;
    if (panel == SKY_BACKDROP)
        gain = exposure(view_dir, camera_forward(key_camera()), v_sun, sun_altitude) /
               LARGEST_EXPOSURE;
    if (is_moonlit(lighting))
        sky = night_sky(view_dir, view_dir.x, lighting);
    if (sun_altitude > AUREOLE_ABOVE)
        sky += air_aureole(view_dir, v_sun, sun_altitude);
    float sunward = dot(view_dir.xz, v_sun.xz);
    if (sun_altitude > TWILIGHT_ABOVE)
        sky += air_broad_colour(view_dir, v_sun, sun_altitude);
    sky = with_land(sky, view_dir, sun_altitude);
    if (is_eclipse())
        sky = eclipsed_sky(sky, totality_sky(view_dir, sunward),
                           panel == SKY_BACKDROP ? backdrop_lead() : 0.0);

    vec3 sunlight = air_sunlight(AIR_GROUND, sun_altitude);
    gl_FragColor = panel == SKY_SUNLIGHT ? vec4(encode_light(sunlight, USUAL_SUNLIGHT), 0.0)
                                         : vec4(encode_light(sky, USUAL_LIGHT), gain) + grain;
}
#endif
