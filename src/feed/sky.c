/* The sun and the moon. */
#include "feed/feed.h"

struct bearing_uniforms {
    float direction[3], altitude, azimuth;
};

struct disc_uniforms {
    float axes[9], sun[3], shadow[4];
};

struct sky_uniforms {
    struct bearing_uniforms sun, moon;
    struct disc_uniforms seen, north_up;
    float latitude, phase, fraction, size;
};

#define FIELD(member) FEED_FIELD(struct sky_uniforms, member)

static const struct feed_uniform uniforms[] = {
    {"u_sun", FIELD(sun.direction)},           {"u_sun_altitude", FIELD(sun.altitude)},
    {"u_sun_azimuth", FIELD(sun.azimuth)},     {"u_moon", FIELD(moon.direction)},
    {"u_moon_altitude", FIELD(moon.altitude)}, {"u_moon_azimuth", FIELD(moon.azimuth)},
    {"u_latitude", FIELD(latitude)},           {"u_moon_phase", FIELD(phase)},
    {"u_moon_fraction", FIELD(fraction)},      {"u_moon_size", FIELD(size)},
    {"u_moon_axes", FIELD(seen.axes)},         {"u_moon_sun", FIELD(seen.sun)},
    {"u_moon_shadow", FIELD(seen.shadow)},     {"u_moon_north_axes", FIELD(north_up.axes)},
    {"u_moon_north_sun", FIELD(north_up.sun)}, {"u_moon_north_shadow", FIELD(north_up.shadow)},
};

static struct bearing_uniforms bearing_uniforms(const struct bearing *bearing)
{
    return (struct bearing_uniforms){
        {VECTOR_FLOATS(bearing->direction)}, (float)bearing->altitude, (float)bearing->azimuth};
}

static struct disc_uniforms disc_uniforms(const struct disc *disc, struct shadow shadow)
{
    return (struct disc_uniforms){
        .axes = {VECTOR_FLOATS(disc->lunar.x), VECTOR_FLOATS(disc->lunar.y),
                 VECTOR_FLOATS(disc->lunar.z)},
        .sun = {VECTOR_FLOATS(disc->sun)},
        .shadow = {(float)disc->shadow_x, (float)disc->shadow_y, (float)shadow.umbra,
                   (float)shadow.penumbra},
    };
}

static void update(void *state, struct viewpoint viewpoint, double elapsed)
{
    struct sky sky = sky_from(viewpoint);
    *(struct sky_uniforms *)state = (struct sky_uniforms){
        .sun = bearing_uniforms(&sky.sun),
        .moon = bearing_uniforms(&sky.moon),
        .seen = disc_uniforms(&sky.seen, sky.shadow),
        .north_up = disc_uniforms(&sky.north_up, sky.shadow),
        .latitude = (float)viewpoint.location.latitude,
        .phase = (float)sky.phase,
        .fraction = (float)sky.fraction,
        .size = (float)sky.size,
    };
}

const struct feed_type sky_feed = {uniforms, COUNT(uniforms), sizeof(struct sky_uniforms),
                                   SKY_FEED_PERIOD, update};
