// How the two upper layers scatter the direct light.
#include "lib/sky/scattering.glsl"

// Two Henyey-Greenstein lobes, by which thin cloud flares as it nears the light.
float forward_scattering(float cosine)
{
    const float LOBE = 0.14, LOBE_ASYMMETRY = 0.7, PEAK = 0.05, PEAK_ASYMMETRY = 0.92;
    return LOBE * scattering_lobe(cosine, LOBE_ASYMMETRY) +
           PEAK * scattering_lobe(cosine, PEAK_ASYMMETRY);
}

float cirrus_phase(float cosine)
{
    const float ISOTROPIC = 0.5, FORWARD = 1.2;
    return ISOTROPIC + FORWARD * forward_scattering(cosine);
}
