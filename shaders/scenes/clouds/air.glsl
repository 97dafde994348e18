// The clear sky. `height` runs from 0 at the sill to about 0.5 at the top of a wide screen, and
// `from_sun` is on the glass too.
vec3 air_colour(vec3 zenith, vec3 middle, vec3 horizon, vec3 glow, float height, vec2 from_sun)
{
    vec3 upper = mix(zenith, middle, 1.5 * exp2(-5.5 * height));
    vec3 air = mix(upper, horizon, exp2(-13.0 * height * (1.0 + 3.0 * height)));
    // Low down, the glow spreads along the horizon.
    vec2 reach = from_sun * vec2(1.0 - 0.55 * exp2(-6.0 * height), 1.0);
    return air + glow / (1.0 + 45.0 * dot(reach, reach));
}
