#include "sky/sky_feed.h"

#include <time.h>

#include "sky/feed_clock.h"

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

struct sky_feed {
    struct feed_clock clock;
    struct sky_uniforms uniforms;
    float date[4];
};

#define FIELD(member) FEED_FIELD(struct sky_feed, uniforms.member)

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
    {DATE_UNIFORM, FEED_FIELD(struct sky_feed, date)},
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

static void compute(struct sky_feed *feed)
{
    struct sky sky = sky_from(feed->clock.viewpoint);
    feed->uniforms = (struct sky_uniforms){
        .sun = bearing_uniforms(&sky.sun),
        .moon = bearing_uniforms(&sky.moon),
        .seen = disc_uniforms(&sky.seen, sky.shadow),
        .north_up = disc_uniforms(&sky.north_up, sky.shadow),
        .latitude = (float)feed->clock.viewpoint.location.latitude,
        .phase = (float)sky.phase,
        .fraction = (float)sky.fraction,
        .size = (float)sky.size,
    };
}

static void publish_date(struct sky_feed *feed)
{
    double date = feed->clock.viewpoint.date;
    struct tm local = {0};
    localtime_r(&(time_t){(time_t)floor(date)}, &local);
    feed->date[0] = (float)(1900 + local.tm_year);
    feed->date[1] = (float)local.tm_mon;
    feed->date[2] = (float)local.tm_mday;
    feed->date[3] =
        (float)(3600 * local.tm_hour + 60 * local.tm_min + local.tm_sec + wrap(date, 1));
}

static void set(void *state, const struct conditions *conditions)
{
    struct sky_feed *feed = state;
    feed->clock = feed_clock_at(conditions->viewpoint);
    compute(feed);
    publish_date(feed);
}

static void advance(void *state, const struct conditions *conditions, double seconds)
{
    struct sky_feed *feed = state;
    if (feed_clock_advance(&feed->clock, seconds))
        compute(feed);
    publish_date(feed);
}

static bool is_out_of_step(const void *state, const struct conditions *conditions)
{
    const struct sky_feed *feed = state;
    return feed_clock_is_out_of_step(&feed->clock, conditions->viewpoint);
}

const struct feed_type sky_feed_type = {
    .uniforms = uniforms,
    .uniform_count = COUNT(uniforms),
    .state_size = sizeof(struct sky_feed),
    .set = set,
    .advance = advance,
    .is_out_of_step = is_out_of_step,
};
