// The light in an eclipse of the sun. Call these functions only while is_eclipse() is true.
#include "sun_and_moon.glsl"
#include "weather.glsl"
uniform float u_sun_obscuration, u_eclipse_approach, u_eclipse_peak;

const float LAST_SLIVER = 0.002; // the share of the sun that is left 7 seconds before totality

// This begins an hour or two before the discs touch. A held light has no eclipses.
bool is_eclipse()
{
    return light_choice == LIGHT_REAL && u_eclipse_approach > 0.0;
}

float uncovered_share()
{
    return 1.0 - u_sun_obscuration;
}

// From 0 to 1 as the sun loses its glare and shows its disc, just before the discs touch.
float solar_filter()
{
    return smoothstep(0.85, 1.0, u_eclipse_approach);
}

// From 0 to 1 as the light from outside the moon's shadow takes over. It is a half about 15
// seconds before totality.
float totality()
{
    return smoothstep(0.85, 1.0, u_sun_obscuration) /
           (1.0 + uncovered_share() / (2.0 * LAST_SLIVER));
}

// What is left of some daylight, to an eye that adapts. It turns steely as it fails.
vec3 eclipsed(vec3 daylight)
{
    const float ADAPTATION = 0.35, EXPONENT = 0.4, MOST_GREYING = 0.45;
    const vec3 STEEL = vec3(0.62, 0.95, 1.7);
    float left = uncovered_share();
    float brightness = pow((1.0 + ADAPTATION) * left / (left + ADAPTATION) + 1e-9, EXPONENT) *
                       (1.0 + LAST_SLIVER) * left / (left + LAST_SLIVER);
    vec3 grey = STEEL * dot(daylight, vec3(0.3, 0.5, 0.2));
    return brightness * mix(daylight, grey, MOST_GREYING * (1.0 - brightness));
}

// Deep blue overhead, and all round the horizon the sunlit air beyond the shadow, which is reddened
// by its distance. The shadow reaches farthest toward a low sun. Below the horizon lies dark land.
// `sunward` is the dot product of the level parts of the view's direction and the sun's.
vec3 totality_sky(vec3 view_dir, float sunward)
{
    const vec3 ZENITH = vec3(0.0075, 0.0125, 0.044), LOW_BLUE = vec3(0.02, 0.042, 0.11);
    const vec3 GLOW = vec3(2.5, 1.75, 0.6), GLOW_FALLOFF = vec3(28.0, 23.0, 15.0);
    const vec3 REDDENING = vec3(0.014, 0.048, 0.085), LAND = vec3(0.004, 0.005, 0.008);
    float rise = max(view_dir.y, 0.0);
    float depth = 1.0 + smoothstep(0.75, 1.0, sunward);
    vec3 glow = GLOW * exp2(-GLOW_FALLOFF * (depth * rise) - REDDENING / (rise + 0.022));
    vec3 sky = ZENITH + LOW_BLUE * exp2(-4.5 * rise) * min(8.0 * rise, 1.0) + glow;
    return mix(LAND, sky, exp2(160.0 * min(view_dir.y, 0.0)));
}

// The backdrop changes in steps, and the light fails too quickly for that. So the backdrop sinks to
// the sky of totality over the twenty minutes before, and the keys, which are mixed in every frame,
// lay the rest of the daylight over it. This is how far it has sunk, from 0 to 1.
float backdrop_lead()
{
    float rest = 1.0 - smoothstep(0.6, 0.99, u_sun_obscuration);
    return (1.0 - rest * rest) * smoothstep(0.93, 0.97, u_eclipse_peak);
}

// `dark` is the sky of totality, and `lead` is backdrop_lead() for the backdrop and otherwise 0.
vec3 eclipsed_sky(vec3 sky, vec3 dark, float lead)
{
    return mix(eclipsed(sky) + totality() * dark, dark, lead);
}

// Holds the light near the sun short of white, so that the disc stands out from sky and cloud.
vec3 through_solar_filter(vec3 light, float sun_cosine)
{
    const float FALLOFF = 110.0, THIN_CRESCENT_GAIN = 1.3, FOG_LOSS = 0.7;
    float strength = (solar_filter() + THIN_CRESCENT_GAIN * u_sun_obscuration * u_sun_obscuration) /
                     (1.0 + FALLOFF * (1.0 - sun_cosine));
    strength *= 1.0 - FOG_LOSS * fogginess();
    return light / (1.0 + strength * max(light.r, light.b));
}
