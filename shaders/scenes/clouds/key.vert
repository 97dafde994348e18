// The camera, the sun, the moon and the coverage, for key.frag.
#include "coverage.glsl"
#include "key_varyings.glsl"
attribute vec2 a_position;
varying vec2 v_uv;

void main()
{
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    Orientation orientation = orientation_for(camera, sun_altitude);
    Coverage coverage = coverage_for(sun_altitude);
    v_camera = vec4(camera.half_size, camera.pitch);
    v_sun = vec4(orientation.sun, sun_altitude);
    v_moon = orientation.moon;
    v_coverage = vec3(coverage.low, coverage.middle, coverage.high);
    v_uv = 0.5 + 0.5 * a_position;
    gl_Position = vec4(a_position, 0.0, 1.0);
}
