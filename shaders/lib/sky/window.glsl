// The view through the window, for vertex shaders.
//
// A point on the glass is (x, y) for a ray that goes x across and y up for each unit away, so the
// horizon is a little below the sill, and verticals stay vertical.
uniform vec2 u_screen;

const float SILL = 0.15;

// Every shape of screen gets the same area of glass, so clouds keep their size.
vec2 window_size()
{
    return 0.66 * u_screen * inversesqrt(u_screen.x * u_screen.y);
}

// `position` is -1 to 1 each way.
vec2 window_point(vec2 position)
{
    return vec2(0.0, SILL) + 0.5 * window_size() * (position + vec2(0.0, 1.0));
}

// Where a ray meets a level layer one unit overhead. y grows toward the viewer, which is up the
// screen.
vec2 layer_point(vec2 point)
{
    return vec2(point.x, -1.0) / point.y;
}
