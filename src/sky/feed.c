#include "sky/feed.h"

#include <string.h>

/* The sky turns 0.004 degrees in this time: a small part of a pixel. */
static const double REFRESH_SECONDS = 1;

#define FIELD(member)                                                                              \
    offsetof(struct sky_uniforms, member), sizeof(((struct sky_uniforms *)NULL)->member)

static const struct {
    const char *name;
    size_t offset, size;
} uniforms[] = {
    {"u_sun", FIELD(sun.direction)},           {"u_sun_altitude", FIELD(sun.altitude)},
    {"u_sun_azimuth", FIELD(sun.azimuth)},     {"u_moon", FIELD(moon.direction)},
    {"u_moon_altitude", FIELD(moon.altitude)}, {"u_moon_azimuth", FIELD(moon.azimuth)},
    {"u_latitude", FIELD(latitude)},           {"u_moon_phase", FIELD(phase)},
    {"u_moon_fraction", FIELD(fraction)},      {"u_moon_size", FIELD(size)},
    {"u_moon_axes", FIELD(seen.axes)},         {"u_moon_sun", FIELD(seen.sun)},
    {"u_moon_shadow", FIELD(seen.shadow)},     {"u_moon_north_axes", FIELD(north_up.axes)},
    {"u_moon_north_sun", FIELD(north_up.sun)}, {"u_moon_north_shadow", FIELD(north_up.shadow)},
};

#define FLOATS(vector) (float)(vector).x, (float)(vector).y, (float)(vector).z

static struct bearing_uniforms bearing_uniforms(const struct bearing *bearing)
{
    return (struct bearing_uniforms){
        {FLOATS(bearing->direction)}, (float)bearing->altitude, (float)bearing->azimuth};
}

static struct disc_uniforms disc_uniforms(const struct disc *disc, struct shadow shadow)
{
    return (struct disc_uniforms){
        .axes = {FLOATS(disc->lunar.x), FLOATS(disc->lunar.y), FLOATS(disc->lunar.z)},
        .sun = {FLOATS(disc->sun)},
        .shadow = {(float)disc->shadow_x, (float)disc->shadow_y, (float)shadow.umbra,
                   (float)shadow.penumbra},
    };
}

static void compute(struct sky_feed *feed)
{
    struct sky sky = sky_from(feed->viewpoint);
    feed->computed_for = feed->viewpoint.date;
    feed->uniforms = (struct sky_uniforms){
        .sun = bearing_uniforms(&sky.sun),
        .moon = bearing_uniforms(&sky.moon),
        .seen = disc_uniforms(&sky.seen, sky.shadow),
        .north_up = disc_uniforms(&sky.north_up, sky.shadow),
        .latitude = (float)feed->viewpoint.location.latitude,
        .phase = (float)sky.phase,
        .fraction = (float)sky.fraction,
        .size = (float)sky.size,
    };
}

void sky_feed_set(struct sky_feed *feed, struct viewpoint viewpoint)
{
    feed->viewpoint = viewpoint;
    if (feed->is_read)
        compute(feed);
}

void sky_feed_advance(struct sky_feed *feed, double seconds)
{
    feed->viewpoint.date += seconds;
    if (feed->is_read && feed->viewpoint.date - feed->computed_for >= REFRESH_SECONDS)
        compute(feed);
}

bool sky_feed_describe(int index, const char **name, const char **type)
{
    static const char *const types[] = {[1] = "float", [3] = "vec3", [4] = "vec4", [9] = "mat3"};
    if (index >= COUNT(uniforms))
        return false;
    *name = uniforms[index].name;
    *type = types[uniforms[index].size / sizeof(float)];
    return true;
}

const float *sky_feed_find(struct sky_feed *feed, const char *name, int *count)
{
    for (int i = 0; i < COUNT(uniforms); i++) {
        if (strcmp(uniforms[i].name, name) != 0)
            continue;
        if (!feed->is_read)
            compute(feed);
        feed->is_read = true;
        *count = (int)(uniforms[i].size / sizeof(float));
        return (const float *)((const char *)&feed->uniforms + uniforms[i].offset);
    }
    return NULL;
}
