// The clear sky at a point on the glass.
vec3 sky_colour(vec3 zenith, vec3 horizon, vec3 glow, vec2 source, vec2 point)
{
    vec2 away = point - source;
    float air = exp2(-7.0 * (point.y - 0.15));
    return mix(zenith, horizon, air) + glow / (1.0 + 12.0 * dot(away, away));
}
