// A sphere of radius 1 at the origin, seen from far along +z, with x to the right and y up.

// How far its surface stands toward the viewer at p: 1 in the middle, 0 at the edge and beyond.
float sphere_depth(vec2 p)
{
    // A Pi has no square root, and this form of it is the cheapest.
    float squared = max(1.0 - dot(p, p), 1e-12);
    return squared * inversesqrt(squared);
}

// The way its surface faces at p. Beyond the edge it is (p, 0), so an edge can be blended.
vec3 sphere_normal(vec2 p)
{
    return vec3(p, sphere_depth(p));
}

// How brightly a matt surface is lit, 0 to 1. Both vectors have length 1.
float diffuse_light(vec3 normal, vec3 toward_light)
{
    return max(dot(normal, toward_light), 0.0);
}
