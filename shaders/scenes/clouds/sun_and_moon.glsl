// Where the sun and the moon are shown: where they really are, or where the parameter `light` holds
// them. Angles are in degrees, and a direction is east, north and up.
uniform vec3 u_sun, u_moon;
uniform float u_sun_altitude, u_sun_azimuth, u_latitude;
uniform float light_choice;

// The places of the words in the manifest.
const float AUTO = 0.0, LIGHT_REAL = 0.0, LIGHT_DAY = 1.0, LIGHT_SUNSET = 2.0;

// A held light has a sun of its own, and a moon that shines from behind the viewer. An azimuth that
// is not WEST is counted from the equator's.
const float DAY_ALTITUDE = 48.0, SUNSET_ALTITUDE = -0.9, NIGHT_ALTITUDE = -40.0;
const float DAY_AZIMUTH = -75.0, WEST = 270.0;
const float HELD_MOON_ALTITUDE = 45.0, HELD_MOON_AZIMUTH = 100.0;

float equator_azimuth()
{
    const float NORTH = 0.0, SOUTH = 180.0;
    return u_latitude < 0.0 ? NORTH : SOUTH;
}

float shown_sun_altitude()
{
    return light_choice == LIGHT_REAL     ? u_sun_altitude
           : light_choice == LIGHT_DAY    ? DAY_ALTITUDE
           : light_choice == LIGHT_SUNSET ? SUNSET_ALTITUDE
                                          : NIGHT_ALTITUDE;
}

float shown_sun_azimuth()
{
    return light_choice == LIGHT_REAL  ? u_sun_azimuth
           : light_choice == LIGHT_DAY ? equator_azimuth() + DAY_AZIMUTH
                                       : WEST;
}

// Only for constants, whose sines the compiler works out.
vec3 held_direction(float azimuth, float altitude)
{
    vec2 angles = radians(vec2(azimuth, altitude));
    return vec3(vec2(sin(angles.x), cos(angles.x)) * cos(angles.y), sin(angles.y));
}

vec3 turned_to_equator(vec3 direction)
{
    return u_latitude < 0.0 ? direction : vec3(-direction.xy, direction.z);
}

// Each value is ready before the choice, which then needs no branch.
vec3 shown_sun()
{
    vec3 day = turned_to_equator(held_direction(DAY_AZIMUTH, DAY_ALTITUDE));
    vec3 later = light_choice == LIGHT_SUNSET ? held_direction(WEST, SUNSET_ALTITUDE)
                                              : held_direction(WEST, NIGHT_ALTITUDE);
    vec3 held = light_choice == LIGHT_DAY ? day : later;
    return light_choice == LIGHT_REAL ? u_sun : held;
}

vec3 shown_moon()
{
    return light_choice == LIGHT_REAL
               ? u_moon
               : turned_to_equator(held_direction(HELD_MOON_AZIMUTH, HELD_MOON_ALTITUDE));
}
