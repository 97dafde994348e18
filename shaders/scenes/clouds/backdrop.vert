// The moon's place in the picture. It is drawn round wherever it is, as the eye sees it.
#ifdef OPENING
#include "opening.vert"
#else
#define PHASE_REAL
#include "backdrop_varyings.glsl"
#include "camera.glsl"
#include "lib/sky/moon.vert"
attribute vec2 a_position;
uniform vec2 u_resolution;
uniform float size;
uniform vec3 u_eclipse_moon;

const float MOON_RADIUS = 0.00452;    // in radians, at its mean distance
const float MOON_PARALLAX = 0.0166;   // by which it is larger when overhead
const float ZENITH_STEP = 0.01;       // in radians, to find which way is up at the moon
const float LEAST_DEPTH = 0.05;       // of a moon that is in front of the camera
const vec2 OFF_SCREEN = vec2(1000.0); // in moon radii

void main()
{
    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    vec2 position = a_position;
#ifdef HAS_RIDGES
    position.y = max(position.y, horizon_position(camera)); // the land hides the rest
#endif
    Orientation orientation = orientation_for(camera);
    // In an eclipse, the moon's distance from the sun is enlarged with their discs.
    vec3 moon = is_eclipse() ? orientation.sun : orientation.moon;
    vec3 centre = camera_project(camera, moon);
    vec3 above =
        camera_project(camera, moon + vec3(0.0, ZENITH_STEP, 0.0) - ZENITH_STEP * moon.y * moon);
    vec2 up = normalize((above.xy - centre.xy) * camera.half_size + vec2(0.0, 1e-7));
    vec2 offset = (position - centre.xy) * camera.half_size;
    float radius = MOON_RADIUS * moon_scale() * size * moon_widening();
    if (is_eclipse())
        radius *= 1.0 + MOON_PARALLAX * moon.y;
    if (follows_eclipse())
        radius *= eclipse_widening(usual_half_size());
    offset = vec2(offset.x * up.y - offset.y * up.x, dot(offset, up)) / radius;
    if (is_eclipse())
        offset -= u_eclipse_moon.xy / u_eclipse_moon.z;
    bool is_shown = light_choice == LIGHT_REAL && centre.z > LEAST_DEPTH;
    moon_setup(is_shown ? offset : OFF_SCREEN,
               2.0 * camera.half_size.y / (u_resolution.y * radius));

    const float FINEST_SIDE = 1080.0; // in pixels, so that stars do not shrink on a 4K screen
    float rows = min(u_resolution.y, FINEST_SIDE * max(u_resolution.y / u_resolution.x, 1.0));
    v_ray = to_compass(camera_ray(camera, position), orientation.heading).xzy;
    v_forward = vec4(to_compass(camera_forward(camera), orientation.heading).xzy,
                     2.0 * camera.half_size.y / rows);
    gl_Position = vec4(position, 0.0, 1.0);
}
#endif
