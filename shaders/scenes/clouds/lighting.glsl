// What lights the scene. "The light" is the sun, or by night the moon. The night's light is far
// brighter beside the day's than it really is, as it seems to an eye that has adapted.
#include "sun_and_moon.glsl"
uniform float u_moon_fraction;
uniform vec4 u_moon_north_shadow;

// The sun's altitudes, in degrees. It has left even the highest cloud before the moon takes over.
const float MOONLIT_BELOW = -5.0, DARK_BELOW = -13.0;

const vec3 LUMINANCE = vec3(0.3, 0.5, 0.2); // the weights of red, green and blue

struct Lighting {
    vec3 sun, direction; // unit vectors toward the sun, and toward the light
    float sun_altitude;  // in degrees
    float moon_strength; // 1 for a full moon, high in a dark sky
};

// 0 by day, and 1 once twilight has faded.
float darkness_at(float sun_altitude)
{
    return 1.0 - smoothstep(DARK_BELOW, MOONLIT_BELOW, sun_altitude);
}

bool is_moonlit(Lighting lighting)
{
    return lighting.sun_altitude < MOONLIT_BELOW;
}

// From 0 to 1 for a full moon outside Earth's shadow. A half moon gives well under half of that.
float moon_phase_brightness()
{
    const float CRESCENT_BRIGHTNESS = 0.35, ECLIPSE_DIMMING = 0.95;
    vec4 shadow = u_moon_north_shadow;
    float eclipse = clamp(0.5 * (shadow.z + 1.0 - length(shadow.xy)), 0.0, 1.0);
    return u_moon_fraction * mix(CRESCENT_BRIGHTNESS, 1.0, u_moon_fraction) *
           (1.0 - ECLIPSE_DIMMING * eclipse);
}

// Once the moon has set, the night's own faint glow stands in for it, from behind the viewer.
vec3 night_light_direction(vec3 moon)
{
    const vec3 GLOW_DIRECTION = vec3(-0.6, 0.78, -0.17);
    return normalize(mix(GLOW_DIRECTION, moon, smoothstep(-0.25, -0.02, moon.y)));
}

// In a dark sky. `rise` is the sine of its altitude.
float moon_strength_at(float rise)
{
    const float HELD_MOON_BRIGHTNESS = 0.1;
    float real_brightness = moon_phase_brightness();
    float brightness = light_choice == LIGHT_REAL ? real_brightness : HELD_MOON_BRIGHTNESS;
    return brightness * smoothstep(-0.02, 0.2, rise);
}

Lighting lighting_for(vec3 sun, vec3 moon, float sun_altitude)
{
    Lighting lighting = Lighting(sun, sun, sun_altitude, 0.0);
    if (is_moonlit(lighting)) {
        lighting.moon_strength = moon_strength_at(moon.y) * darkness_at(sun_altitude);
        lighting.direction = night_light_direction(moon);
    }
    return lighting;
}

// The air reddens a low moon. `rise` is the sine of its altitude.
vec3 moon_transmittance(float rise)
{
    const vec3 REDDENING = vec3(0.0, 0.045, 0.11); // optical depth for each air mass
    const float ZENITH_AIR_MASS = 0.95;
    float air_mass = 1.0 / (max(rise, 0.0) + 0.045);
    return exp2(REDDENING * (ZENITH_AIR_MASS - air_mass));
}

// The brightness of a white surface that faces the moon, which is the light whenever it has any
// strength.
vec3 moonlight(Lighting lighting)
{
    const vec3 FULL_MOONLIGHT = 0.075 * vec3(0.74, 0.88, 1.14);
    return FULL_MOONLIGHT * lighting.moon_strength * moon_transmittance(lighting.direction.y);
}

// How much the glow of towns shows: 0 by day, 1 on a moonless night, and little under a full moon.
float light_pollution(Lighting lighting)
{
    return darkness_at(lighting.sun_altitude) - 0.8 * lighting.moon_strength;
}
