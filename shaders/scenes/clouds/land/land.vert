// The camera, on a mesh that reaches only as high as the land can.
#include "kind.glsl"
#ifndef HAS_LAND
void main()
{
    gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
#else
#include "../camera.glsl"
#include "varyings.glsl"
attribute vec2 a_position;
uniform vec2 u_resolution;

void main()
{
    Camera camera = camera_for(shown_sun_altitude());
    vec2 position = vec2(a_position.x, min(a_position.y, land_top(camera)));
#ifdef HAS_WATER
    position.y = max(position.y, position_of_rise(camera, -1.2 * HIGHEST_RIDGE));
#endif
    v_ray = camera_ray(camera, position);
    v_uv = 0.5 + 0.5 * position;
    v_view = vec2(fract(camera_bearing(camera) / 360.0), 2.0 * camera.half_size.y / u_resolution.y);
    gl_Position = vec4(position, 0.0, 1.0);
}
#endif
