// The direct and ambient light that fall on the clouds, and the haze that the clouds are seen
// through. A `level` is one of the heights that air_sunlight() takes, and a `range` is the distance
// to a cloud in kilometres.
#include "cloud_maps.glsl"
#include "coverage.glsl"
#include "lib/sky/air.glsl"
#include "lighting.glsl"

const vec3 NIGHT_GLOW = vec3(0.012, 0.017, 0.027); // the direct light of a moonless night
const vec3 CORONA_LIGHT = vec3(0.015, 0.021, 0.038);
const float LONG_SHADOWS_BELOW = 5.0; // the sun's altitude, in degrees
const float REFRACTION = 0.8;         // the degrees by which the air lifts a setting sun

// Cloud beyond the horizon casts long shadows from a low sun, the more so on the lower layers.
float sun_visibility(float level, float range, vec3 view_dir, Lighting lighting)
{
    const float SHADOW_PERIOD = 500.0; // in kilometres
    const float IN_SHADOW = 0.15, OUT_OF_SHADOW = 0.85;
    float across = dot(view_dir.xz, lighting.direction.zx * vec2(1.0, -1.0)) * range;
    float gaps = texture2D(low_map, vec2(across / SHADOW_PERIOD, 0.01 * level + front)).r;
    float grazing =
        1.0 - smoothstep(-1.0, LONG_SHADOWS_BELOW, lighting.sun_altitude + 1.3 * (level - AIR_LOW));
    float lit = smoothstep(0.25, 0.8, gaps + 0.14 * (level - AIR_MIDDLE));
    return mix(1.0, IN_SHADOW + OUT_OF_SHADOW * lit, grazing);
}

// The sun's altitude in degrees, as it colours a cloud. Far cloud toward the sun has a later sunset
// than the viewer.
float sun_altitude_at_cloud(float level, float range, vec3 view_dir, Lighting lighting)
{
    // In kilometres. The difference between near and far looks better exaggerated.
    const float EXAGGERATION = 130.0, HALF_EXAGGERATED_AT = 15.0, SETBACK = 85.0, FARTHEST = 150.0;
    float altitude = lighting.sun_altitude;
    float sunward = dot(view_dir.xz, lighting.direction.xz) * range;
    sunward += EXAGGERATION * sunward / (abs(sunward) + HALF_EXAGGERATED_AT) - SETBACK;
    // The layers' colours are drawn together, or they would look tinted one by one.
    float layer_correction = (AIR_MIDDLE - level) * (0.7 * smoothstep(-3.0, -1.0, altitude) +
                                                     smoothstep(1.0, 6.0, altitude));
    // The golden hour starts a little early.
    float golden_hour_lead =
        0.45 * clamp(altitude - 1.0, 0.0, 8.0) * (1.0 - smoothstep(9.0, 25.0, altitude));
    return altitude + REFRACTION + degrees(min(sunward, FARTHEST) / EARTH_RADIUS) +
           layer_correction - golden_hour_lead;
}

// The corona silvers the near cloud, and the far cloud catches the glow from beyond the shadow.
vec3 totality_direct_light(float range, vec3 view_dir, Lighting lighting)
{
    const vec3 GLOW = vec3(0.8, 0.36, 0.13);
    const float GLOW_FROM = 12.0, GLOW_TO = 110.0;
    // Cloud in front of the sun is in the middle of the shadow.
    float aside = min(0.1 + 9.0 * (1.0 - dot(view_dir, lighting.direction)), 1.0);
    return CORONA_LIGHT + GLOW * (aside * smoothstep(GLOW_FROM, GLOW_TO, range));
}

vec3 night_light(Lighting lighting)
{
    return moonlight(lighting) + darkness_at(lighting.sun_altitude) * NIGHT_GLOW;
}

vec3 direct_light(float level, float range, vec3 view_dir, Lighting lighting)
{
    // The eye adapts to the brightest thing in view, as the tables' exposure does not.
    const float ADAPTATION = 0.25, ADAPTS_ABOVE = 1.8;
    if (is_moonlit(lighting))
        return night_light(lighting);
    vec3 sunlight = air_sunlight(level, sun_altitude_at_cloud(level, range, view_dir, lighting));
    sunlight /= 1.0 + ADAPTATION * max(sunlight.r - ADAPTS_ABOVE, 0.0);
    if (lighting.sun_altitude < LONG_SHADOWS_BELOW)
        sunlight *= sun_visibility(level, range, view_dir, lighting);
    if (is_eclipse())
        sunlight =
            eclipsed(sunlight) + totality() * totality_direct_light(range, view_dir, lighting);
    return sunlight;
}

vec3 night_ambient(Lighting lighting)
{
    const vec3 MOONLESS = vec3(0.0075, 0.0085, 0.012), FULL_MOON = vec3(0.002, 0.0045, 0.011);
    return darkness_at(lighting.sun_altitude) * MOONLESS + lighting.moon_strength * FULL_MOON;
}

vec3 ambient_light(Lighting lighting)
{
    const vec3 IN_TOTALITY = vec3(0.015, 0.021, 0.05);
    vec3 daylight = air_ambient(lighting.sun_altitude);
    if (is_eclipse())
        daylight = eclipsed(daylight) + totality() * IN_TOTALITY;
    return daylight + night_ambient(lighting);
}

// What falls on a level surface.
vec3 irradiance_of(vec3 direct, vec3 ambient, Lighting lighting)
{
    return ambient + direct * max(lighting.direction.y, 0.0);
}

vec3 desaturated(vec3 light)
{
    const vec3 CLOUD_GREY = vec3(0.915, 1.0, 1.115);
    const float AMOUNT = 0.85;
    return mix(light, dot(light, LUMINANCE) * CLOUD_GREY, AMOUNT);
}

// What a closed layer lets through. It is grey, and brightest toward the hidden light. The eye
// makes up for some of what a low sun takes away. `cosine` is that of the angle from the light.
vec3 diffused_light(vec3 irradiance, float cosine, Lighting lighting)
{
    const float LOW_SUN_GAIN = 1.6, ISOTROPIC = 0.62, FORWARD = 0.17, ASYMMETRY = 0.42;
    return desaturated(irradiance) * (1.0 + LOW_SUN_GAIN * low_sun(lighting.sun_altitude)) *
           (ISOTROPIC + FORWARD * scattering_lobe(cosine, ASYMMETRY));
}
