/* The planets, and the turning of the stars. */
#include "sky/celestial_sphere.h"
#include "feed/feed.h"

struct planet_uniform {
    float direction[3], magnitude;
};

struct axes_uniform {
    float columns[9];
};

struct sphere_uniforms {
    struct planet_uniform planets[PLANET_COUNT];
    struct axes_uniform horizon, moon_seen, moon_north_up;
};

#define FIELD(member) FEED_FIELD(struct sphere_uniforms, member)

static const struct feed_uniform uniforms[] = {
    {"u_mercury", FIELD(planets[0])},  {"u_venus", FIELD(planets[1])},
    {"u_mars", FIELD(planets[2])},     {"u_jupiter", FIELD(planets[3])},
    {"u_saturn", FIELD(planets[4])},   {"u_star_axes", FIELD(horizon)},
    {"u_moon_view", FIELD(moon_seen)}, {"u_moon_north_view", FIELD(moon_north_up)},
};

static struct axes_uniform axes_uniform(const struct axes *axes)
{
    return (struct axes_uniform){
        {VECTOR_FLOATS(axes->x), VECTOR_FLOATS(axes->y), VECTOR_FLOATS(axes->z)}};
}

static void update(void *state, struct viewpoint viewpoint, double elapsed)
{
    struct sphere_uniforms *feed = state;
    struct celestial_sphere sphere = celestial_sphere_from(viewpoint);
    for (int i = 0; i < PLANET_COUNT; i++)
        feed->planets[i] =
            (struct planet_uniform){{VECTOR_FLOATS(sphere.planets[i].bearing.direction)},
                                    (float)sphere.planets[i].magnitude};
    feed->horizon = axes_uniform(&sphere.horizon);
    feed->moon_seen = axes_uniform(&sphere.moon_seen);
    feed->moon_north_up = axes_uniform(&sphere.moon_north_up);
}

const struct feed_type celestial_sphere_feed = {
    uniforms, COUNT(uniforms), sizeof(struct sphere_uniforms), SKY_FEED_PERIOD, update};
