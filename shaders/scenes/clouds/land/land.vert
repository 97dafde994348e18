// The camera and the light, on a mesh that reaches only as high as the land can.
#include "kind.glsl"
#ifndef HAS_LAND
void main()
{
    gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
#else
#include "../camera.glsl"
#include "../coverage.glsl"
#include "../lighting.glsl"
#include "varyings.glsl"
attribute vec2 a_position;
uniform vec2 u_resolution;

void main()
{
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    Orientation orientation = orientation_for(camera);
    Coverage coverage = coverage_for(sun_altitude);
    vec2 position = vec2(a_position.x, min(a_position.y, land_top(camera)));
#ifdef HAS_WATER
    position.y = max(position.y, position_of_rise(camera, -1.2 * HIGHEST_RIDGE));
#endif
    v_ray = camera_ray(camera, position);
    v_uv = 0.5 + 0.5 * position;
    v_light = lighting_for(orientation.sun, orientation.moon, sun_altitude).direction;
    v_view = vec2(fract(camera_bearing(camera) / 360.0), 2.0 * camera.half_size.y / u_resolution.y);
    v_clouds = vec2(1.0 - (1.0 - coverage.low) * (1.0 - 0.6 * coverage.middle),
                    max(0.35 * rainfall(coverage), snowfall(coverage)));
    gl_Position = vec4(position, 0.0, 1.0);
}
#endif
