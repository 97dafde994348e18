// What lights the scene. "The light" is the sun, or by night the moon. The night's light is far
// brighter beside the day's than it really is, as it seems to an eye that has adapted.
#include "sun_and_moon.glsl"
uniform float u_moon_fraction;
uniform vec4 u_moon_north_shadow;

// The sun's altitudes, in degrees. It has left even the highest cloud before the moon takes over.
const float MOONLIT_BELOW = -5.0, DARK_BELOW = -13.0;

struct Lighting {
    vec3 sun, moon;          // unit vectors toward them
    float sun_altitude;      // in degrees
    float darkness;          // 0 by day, and 1 once twilight has faded
    float moon_strength;     // 1 for a full moon, high in a dark sky
    vec3 moon_transmittance; // of the air, which reddens a low moon
    vec3 moonlight;          // the brightness of a white surface that faces the moon
};

// From 0 to 1 for a full moon outside Earth's shadow. A half moon gives well under half of that.
float moon_phase_brightness()
{
    const float CRESCENT_BRIGHTNESS = 0.35, ECLIPSE_DIMMING = 0.95;
    vec4 shadow = u_moon_north_shadow;
    float eclipse = clamp(0.5 * (shadow.z + 1.0 - length(shadow.xy)), 0.0, 1.0);
    return u_moon_fraction * mix(CRESCENT_BRIGHTNESS, 1.0, u_moon_fraction) *
           (1.0 - ECLIPSE_DIMMING * eclipse);
}

Lighting lighting_for(vec3 sun, vec3 moon, float sun_altitude)
{
    const float HELD_MOON_BRIGHTNESS = 0.15, FULL_MOONLIGHT = 0.075;
    const vec3 MOONLIGHT_TINT = vec3(0.74, 0.88, 1.14);
    const vec3 REDDENING = vec3(0.0, 0.045, 0.11); // optical depth for each air mass
    const float ZENITH_AIR_MASS = 0.95;

    float darkness = 1.0 - smoothstep(DARK_BELOW, MOONLIT_BELOW, sun_altitude);
    float real_brightness = moon_phase_brightness();
    float brightness = light_choice == LIGHT_REAL ? real_brightness : HELD_MOON_BRIGHTNESS;
    float risen = smoothstep(-0.02, 0.2, moon.y);
    float strength = brightness * risen * darkness;
    float air_mass = 1.0 / (max(moon.y, 0.0) + 0.045);
    vec3 transmittance = exp2(REDDENING * (ZENITH_AIR_MASS - air_mass));
    return Lighting(sun, moon, sun_altitude, darkness, strength, transmittance,
                    FULL_MOONLIGHT * strength * MOONLIGHT_TINT * transmittance);
}

bool is_moonlit(Lighting lighting)
{
    return lighting.sun_altitude < MOONLIT_BELOW;
}

// Once the moon has set, the night's own faint glow stands in for it, from behind the viewer.
vec3 light_direction(Lighting lighting)
{
    const vec3 GLOW_DIRECTION = vec3(-0.6, 0.78, -0.17);
    float moon_share = smoothstep(-0.25, -0.02, lighting.moon.y);
    vec3 by_night = normalize(mix(GLOW_DIRECTION, lighting.moon, moon_share));
    return is_moonlit(lighting) ? by_night : lighting.sun;
}

// How much the glow of towns shows: 0 by day, 1 on a moonless night, and little under a full moon.
float light_pollution(Lighting lighting)
{
    return lighting.darkness - 0.8 * lighting.moon_strength;
}
