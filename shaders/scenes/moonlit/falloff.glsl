// The light on a thin cloud, `reach` being the square of from_light(): a bright aureole, and a wide
// skirt that keeps the farthest clouds visible.
float cloud_light(float reach, float shine)
{
    float light = shine * (1.5 / (1.0 + 0.3 * reach) + 0.2 / (1.0 + 0.02 * reach)) + 0.14;
    return light * inversesqrt(1.0 + 0.72 * light * light);
}

const vec3 NIGHT_ZENITH = vec3(0.012, 0.024, 0.060);
const vec3 NIGHT_HORIZON = vec3(0.050, 0.074, 0.130);

// `height` is over the sill, on the glass.
vec3 night_air(float height, float shine)
{
    return mix(NIGHT_ZENITH, NIGHT_HORIZON, exp2(-8.0 * height)) * (0.6 + 0.4 * shine);
}
