// Where the sun and the moon are shown: where they really are, or where the parameter `light` holds
// them. Angles are in degrees, and a bearing is an azimuth and an altitude.
uniform float u_sun_altitude, u_sun_azimuth, u_moon_altitude, u_moon_azimuth, u_latitude;
uniform float light_choice;

// The places of the words in the manifest.
const float LIGHT_REAL = 0.0, LIGHT_DAY = 1.0, LIGHT_SUNSET = 2.0;

struct Bearings {
    vec2 sun, moon;
};

float equator_azimuth()
{
    const float NORTH = 0.0, SOUTH = 180.0;
    return u_latitude < 0.0 ? NORTH : SOUTH;
}

float shown_sun_altitude()
{
    const float DAY_ALTITUDE = 48.0, SUNSET_ALTITUDE = -0.9, NIGHT_ALTITUDE = -40.0;
    return light_choice == LIGHT_REAL     ? u_sun_altitude
           : light_choice == LIGHT_DAY    ? DAY_ALTITUDE
           : light_choice == LIGHT_SUNSET ? SUNSET_ALTITUDE
                                          : NIGHT_ALTITUDE;
}

// A held light has a sun of its own, and a moon that shines from behind the viewer.
Bearings shown_bearings(float sun_altitude)
{
    const float DAY_SUN_LEFT = 75.0, MOON_RIGHT = 100.0; // from the equator's azimuth
    const float MOON_ALTITUDE = 45.0, WEST = 270.0;
    bool is_real = light_choice == LIGHT_REAL;
    float equator = equator_azimuth();
    float sun_azimuth = is_real                     ? u_sun_azimuth
                        : light_choice == LIGHT_DAY ? equator - DAY_SUN_LEFT
                                                    : WEST;
    vec2 moon =
        is_real ? vec2(u_moon_azimuth, u_moon_altitude) : vec2(equator + MOON_RIGHT, MOON_ALTITUDE);
    return Bearings(vec2(sun_azimuth, sun_altitude), moon);
}
