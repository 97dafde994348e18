#include "falloff.glsl"
#include "lib/sky/screen.vert"
#include "place.glsl"
varying float v_light;

void main()
{
    vec2 away = from_light(screen_point(a_position, u_screen));
    v_light = cloud_light(dot(away, away), moonshine());
    screen_setup(0.3);
}
