// The rainbow, whose angles from the antisolar point are those of real raindrops.

// Its light, at a strength of 1. `cosine` is that of the angle from the sun.
vec3 rainbow(float cosine)
{
    const vec3 PRIMARY = cos(radians(vec3(42.1, 41.2, 40.4)));
    const vec3 SECONDARY = cos(radians(vec3(50.5, 51.7, 52.9)));
    const vec3 LIGHT = vec3(0.22, 0.19, 0.18);
    const float PRIMARY_WIDTH = 0.0115, SECONDARY_WIDTH = 0.017; // as changes of the cosine
    const float SECONDARY_SHARE = 0.22, INSIDE_SHARE = 0.42, INSIDE_FALLOFF = 0.16;
    vec3 inward = (-cosine - PRIMARY) / PRIMARY_WIDTH;
    vec3 outward = (cosine + SECONDARY) / SECONDARY_WIDTH;
    vec3 inside = clamp(0.5 * inward, 0.0, 1.0) / (1.0 + INSIDE_FALLOFF * abs(inward.g));
    return LIGHT * (exp2(-inward * inward) + SECONDARY_SHARE * exp2(-outward * outward) +
                    INSIDE_SHARE * inside);
}
