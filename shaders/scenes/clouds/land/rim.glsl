// The clouds have half the resolution of the land, and would blur its skyline. So where they are
// opaque, land.frag also draws a narrow rim of them above the land, and they end on that.

// From 0 for no rim to 1.
float rim_strength(float cloud_opacity)
{
    return clamp(10.0 * cloud_opacity - 8.4, 0.0, 1.0);
}

// The share of the clouds to keep where land.frag has drawn this much. They end only where the rim
// is whole, or the clear sky would show between the two.
float kept_over(float land, float rim)
{
    const float STEEPNESS = 29.0;
    return min((1.0 - land) * (1.0 + STEEPNESS * rim), 1.0);
}
