// The sun's glare, which the backdrop and the keys must agree on.
#include "eclipse.glsl"

// The glare at so many radians from the sun. It shows through thin cloud. `sunlight` is that on
// the ground.
vec3 sun_glare(float angle, vec3 sunlight)
{
    const vec3 WHITENING = vec3(0.0, 0.15, 0.12);
    const float PEAK = 40.0, FOG_OPTICAL_DEPTH = 9.0, LINEAR_FALLOFF = 900.0,
                SQUARE_FALLOFF = 1.1e4;
    if (is_eclipse())
        sunlight *= (1.0 - solar_filter()) * (1.0 - solar_filter());
    return (sunlight + sunlight.r * WHITENING) *
           (PEAK * exp2(-FOG_OPTICAL_DEPTH * fogginess()) /
            (1.0 + angle * (LINEAR_FALLOFF + SQUARE_FALLOFF * angle)));
}

// Thin cloud spreads more of the glare than clear air does. Thick cloud hides its core, and leaves
// only the share `in_front` of its skirt.
vec3 glare_among_clouds(vec3 glare, float in_front, float transmittance)
{
    const float SPREADING = 4.0, CORE_LOSS = 1.5;
    float skirt = (1.0 - transmittance) * (in_front + SPREADING * transmittance);
    return glare * (transmittance + skirt / (1.0 + CORE_LOSS * glare.r));
}

// The backdrop's sky is darkened where fog hides it, so that the sun's disc stands out from it.
float sky_dimming_in_fog()
{
    return 1.0 - 0.93 * fogginess();
}
