#include "sky/heavens_feed.h"

#include "sky/feed_clock.h"
#include "sky/heavens.h"

struct planet_uniform {
    float direction[3], magnitude;
};

struct axes_uniform {
    float columns[9];
};

struct heavens_feed {
    struct feed_clock clock;
    struct planet_uniform planets[PLANET_COUNT];
    struct axes_uniform horizon, moon_seen, moon_north_up;
};

#define FIELD(member) FEED_FIELD(struct heavens_feed, member)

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

static void compute(struct heavens_feed *feed)
{
    struct heavens heavens = heavens_from(feed->clock.viewpoint);
    for (int i = 0; i < PLANET_COUNT; i++)
        feed->planets[i] =
            (struct planet_uniform){{VECTOR_FLOATS(heavens.planets[i].bearing.direction)},
                                    (float)heavens.planets[i].magnitude};
    feed->horizon = axes_uniform(&heavens.horizon);
    feed->moon_seen = axes_uniform(&heavens.moon_seen);
    feed->moon_north_up = axes_uniform(&heavens.moon_north_up);
}

static void set(void *state, const struct conditions *conditions)
{
    struct heavens_feed *feed = state;
    feed->clock = feed_clock_at(conditions->viewpoint);
    compute(feed);
}

static void advance(void *state, const struct conditions *conditions, double seconds)
{
    struct heavens_feed *feed = state;
    if (feed_clock_advance(&feed->clock, seconds))
        compute(feed);
}

static bool is_out_of_step(const void *state, const struct conditions *conditions)
{
    const struct heavens_feed *feed = state;
    return feed_clock_is_out_of_step(&feed->clock, conditions->viewpoint);
}

const struct feed_type heavens_feed_type = {
    .uniforms = uniforms,
    .uniform_count = COUNT(uniforms),
    .state_size = sizeof(struct heavens_feed),
    .set = set,
    .advance = advance,
    .is_out_of_step = is_out_of_step,
};
