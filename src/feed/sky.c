/* The sun and the moon. */
#include "calendar/date.h"
#include "feed/feed.h"
#include "sky/solar_eclipse.h"

/* Over the distance at which the discs touch. The moon takes about an hour from there. */
static const double APPROACH_DISTANCE = 1.9;
/* The sun's altitudes in degrees. An eclipse below the horizon dims only the bright twilight. */
static const double ECLIPSE_FADES_FROM = -1, ECLIPSE_FADED_AT = -9;

struct bearing_uniforms {
    float direction[3], altitude, azimuth;
};

struct disc_uniforms {
    float axes[9], sun[3], shadow[4];
};

struct eclipse_uniforms {
    float obscuration, moon[3], approach, peak;
    double conjunction; /* the date that `peak` is for */
};

struct sky_uniforms {
    struct bearing_uniforms sun, moon;
    struct disc_uniforms seen, north_up;
    float latitude, phase, fraction, size;
    struct eclipse_uniforms eclipse;
};

#define FIELD(member) FEED_FIELD(struct sky_uniforms, member)

static const struct feed_uniform uniforms[] = {
    {"u_sun", FIELD(sun.direction)},
    {"u_sun_altitude", FIELD(sun.altitude)},
    {"u_sun_azimuth", FIELD(sun.azimuth)},
    {"u_moon", FIELD(moon.direction)},
    {"u_moon_altitude", FIELD(moon.altitude)},
    {"u_moon_azimuth", FIELD(moon.azimuth)},
    {"u_latitude", FIELD(latitude)},
    {"u_moon_phase", FIELD(phase)},
    {"u_moon_fraction", FIELD(fraction)},
    {"u_moon_size", FIELD(size)},
    {"u_moon_axes", FIELD(seen.axes)},
    {"u_moon_sun", FIELD(seen.sun)},
    {"u_moon_shadow", FIELD(seen.shadow)},
    {"u_moon_north_axes", FIELD(north_up.axes)},
    {"u_moon_north_sun", FIELD(north_up.sun)},
    {"u_moon_north_shadow", FIELD(north_up.shadow)},
    {"u_sun_obscuration", FIELD(eclipse.obscuration)},
    {"u_eclipse_moon", FIELD(eclipse.moon)},
    {"u_eclipse_approach", FIELD(eclipse.approach)},
    {"u_eclipse_peak", FIELD(eclipse.peak)},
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

/* The peak is searched for once in each eclipse, and kept from `last`. */
static struct eclipse_uniforms eclipse_uniforms(const struct sky *sky, struct viewpoint viewpoint,
                                                const struct eclipse_uniforms *last)
{
    struct occultation seen = sky->occultation;
    double distance = seen.distance / (1 + seen.moon_radius);
    double twilight = smoothstep(ECLIPSE_FADED_AT, ECLIPSE_FADES_FROM, sky->sun.altitude);
    struct eclipse_uniforms eclipse = {
        .obscuration = (float)(twilight * occultation_obscuration(seen)),
        .moon = {(float)seen.x, (float)seen.y, (float)seen.moon_radius},
        .conjunction = NAN,
    };
    if (distance >= APPROACH_DISTANCE || twilight == 0)
        return eclipse;
    if (last && fabs(viewpoint.date - last->conjunction) < DAY_SECONDS) {
        eclipse.conjunction = last->conjunction;
        eclipse.peak = last->peak;
    } else {
        eclipse.conjunction = solar_eclipse_conjunction(viewpoint.date, viewpoint.location);
        eclipse.peak = (float)occultation_obscuration(
            solar_eclipse_at(eclipse.conjunction, viewpoint.location));
    }
    if (eclipse.peak > 0)
        eclipse.approach = (float)(twilight * (1 - smoothstep(1, APPROACH_DISTANCE, distance)));
    return eclipse;
}

static void update(void *state, struct viewpoint viewpoint, double elapsed)
{
    struct sky_uniforms *feed = state;
    struct sky sky = sky_from(viewpoint);
    *feed = (struct sky_uniforms){
        .sun = bearing_uniforms(&sky.sun),
        .moon = bearing_uniforms(&sky.moon),
        .seen = disc_uniforms(&sky.seen, sky.shadow),
        .north_up = disc_uniforms(&sky.north_up, sky.shadow),
        .latitude = (float)viewpoint.location.latitude,
        .phase = (float)sky.phase,
        .fraction = (float)sky.fraction,
        .size = (float)sky.size,
        .eclipse = eclipse_uniforms(&sky, viewpoint, isinf(elapsed) ? NULL : &feed->eclipse),
    };
}

const struct feed_type sky_feed = {uniforms, COUNT(uniforms), sizeof(struct sky_uniforms),
                                   SKY_FEED_PERIOD, update};
