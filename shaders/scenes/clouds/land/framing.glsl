// The room that the landscape needs in the picture.
#include "kind.glsl"
uniform vec2 u_screen;
uniform vec4 land_layout; // of the owner's picture

#ifdef LANDSCAPE_FLAT
const bool IS_HELD_STILL = true;

// The owner's picture, as a share of the screen's width and height. It spans the screen, and on a
// narrow one it loses its sides so as not to become a thin strip.
vec2 picture_size()
{
    const float LEAST_HEIGHT = 0.3, MOST_ZOOM = 2.2;
    float height = u_screen.x / (u_screen.y * land_layout.x);
    return vec2(1.0, height) *
           clamp(LEAST_HEIGHT * u_screen.y / (u_screen.x * height), 1.0,
                 clamp(MOST_ZOOM * (u_screen.y / u_screen.x - 0.5), 1.0, MOST_ZOOM));
}

// The share of the screen's height that is below the horizon. Beyond that, the picture is cropped.
float land_share()
{
    const float MOST = 0.36;
    return min(land_layout.y * picture_size().y, MOST);
}

// From the screen's uv to that of the picture.
vec2 picture_uv(vec2 uv)
{
    return (uv - vec2(0.5, land_share())) / picture_size() + vec2(0.5, land_layout.y);
}
#else
const bool IS_HELD_STILL = false;

// A tall screen gives it less, since the nearest land looks the least real.
float land_share()
{
    return min(0.26, 0.23 * sqrt(u_screen.x / u_screen.y));
}
#endif
