// The clear sky and the sunlight, from tables of scattering that src/bake/air.c makes. Light is
// linear, and exposed as an eye would expose it at that hour. Directions are unit vectors with y
// up. It is for slow passes and keys, and the manifest needs:
//
//     [texture air-sky]
//     file = textures/air-sky.png
//     [texture air-light]
//     file = textures/air-light.png
//     wrap = clamp
#include "scattering.glsl"
uniform sampler2D air_sky, air_light;

const float AIR_SUNS = 64.0, AIR_AZIMUTHS = 24.0, AIR_ALTITUDES = 48.0;
const vec2 AIR_SKY_SIZE = vec2(AIR_SUNS * AIR_AZIMUTHS, 2.0 * AIR_ALTITUDES);
const vec2 AIR_LIGHT_SIZE = vec2(AIR_SUNS, AIR_ALTITUDES + 5.0);

// What air_sunlight knows the light at: 0, 1.5, 4 and 9 kilometres up.
const float AIR_GROUND = 1.0, AIR_LOW = 2.0, AIR_MIDDLE = 3.0, AIR_HIGH = 4.0;

vec3 air_decoded(vec3 stored)
{
    stored *= stored;
    return 2.0 * stored / (1.001 - stored);
}

float air_sun_index(float sun_altitude)
{
    const float LOWEST = 0.4472; // the square root of 18 / 90
    float root = sign(sun_altitude) * sqrt(abs(sun_altitude) / 90.0);
    return clamp((root + LOWEST) / (1.0 + LOWEST), 0.0, 0.9999) * (AIR_SUNS - 1.0);
}

vec3 air_light_row(float row, float sun_altitude)
{
    vec2 place = vec2(air_sun_index(sun_altitude), row) + 0.5;
    return air_decoded(texture2D(air_light, place / AIR_LIGHT_SIZE).rgb);
}

// The brightness of a white surface that faces the sun, at one of the four heights.
vec3 air_sunlight(float height, float sun_altitude)
{
    return air_light_row(AIR_ALTITUDES + height, sun_altitude);
}

// The mean brightness of the sky.
vec3 air_ambient(float sun_altitude)
{
    return air_light_row(AIR_ALTITUDES, sun_altitude);
}

// A Pi filters to 8 bits, which would show as bands. So the filtering is done here, and only the
// table's last 8 bits are left to the GPU.
vec3 air_sky_stored(vec2 place)
{
    vec2 corner = floor(place), share = place - corner;
    vec4 taps = (corner.xyxy + vec4(0.5, 0.5, 1.5, 1.5)) / AIR_SKY_SIZE.xyxy;
    vec3 below = mix(texture2D(air_sky, taps.xy).rgb, texture2D(air_sky, taps.zy).rgb, share.x);
    vec3 above = mix(texture2D(air_sky, taps.xw).rgb, texture2D(air_sky, taps.zw).rgb, share.x);
    vec3 rest = texture2D(air_sky, (place + vec2(0.5, AIR_ALTITUDES + 0.5)) / AIR_SKY_SIZE).rgb;
    return mix(below, above, share.y) + rest / 255.0;
}

float air_row(vec3 direction)
{
    return sqrt(clamp(direction.y, 1e-9, 0.9999)) * (AIR_ALTITUDES - 1.0);
}

// The sky in a direction, without the aureole. The branch keeps the reads of the table's two slices
// apart, so that they take fewer registers.
vec3 air_broad_colour(vec3 direction, vec3 sun, float sun_altitude)
{
    float facing = dot(direction.xz, sun.xz) *
                   inversesqrt(dot(direction.xz, direction.xz) * dot(sun.xz, sun.xz) + 1e-12);
    float column = sqrt(clamp(0.5 - 0.5 * facing, 1e-9, 0.9999)) * (AIR_AZIMUTHS - 1.0);
    float index = air_sun_index(sun_altitude), slice = floor(index), share = index - slice;
    vec2 first = vec2(column + slice * AIR_AZIMUTHS, air_row(direction));
    vec3 stored = (1.0 - share) * air_sky_stored(first);
    if (share > 0.0)
        stored += share * air_sky_stored(first + vec2(AIR_AZIMUTHS, 0.0));
    return air_decoded(stored);
}

vec3 air_aureole(vec3 direction, vec3 sun, float sun_altitude)
{
    float cosine = min(dot(direction, sun), 1.0);
    float peak = 0.8 * scattering_lobe(cosine, 0.76) + 0.2 * scattering_lobe(cosine, 0.94);
    return air_light_row(air_row(direction), sun_altitude) * peak / 12.566;
}

// The sky in a direction, with the aureole round the sun but not the sun itself.
vec3 air_colour(vec3 direction, vec3 sun, float sun_altitude)
{
    return air_broad_colour(direction, sun, sun_altitude) +
           air_aureole(direction, sun, sun_altitude);
}
