// Where the present pixel lies, in a pass that draws panels.
#include "camera.glsl"
#include "key_varyings.glsl"
#include "panels.glsl"
#include "wind.glsl"

Camera key_camera()
{
    return Camera(v_camera.xy, v_camera.zw);
}

float this_panel()
{
    return floor(gl_FragCoord.y / PANEL_SIZE.y);
}

vec2 panel_texel()
{
    return gl_FragCoord.xy - vec2(0.5, this_panel() * PANEL_SIZE.y + 0.5);
}

vec2 panel_uv()
{
    return panel_texel() / (PANEL_SIZE - 1.0);
}

vec3 panel_view()
{
    return normalize(camera_ray(key_camera(), key_position(panel_uv())));
}
