#include "sky/gaze_feed.h"

#include "sky/feed_clock.h"
#include "sky/gaze.h"

/* Seconds, in which the moon moves a hundredth of a degree among the stars. */
static const double SIGHTS_PERIOD = 60;

struct gaze_feed {
    struct feed_clock clock;
    struct sights sights;
    struct gaze gaze;
    double sighted_at, turned_at;
    float uniform[2];
};

static const struct feed_uniform uniforms[] = {{"u_gaze", FEED_FIELD(struct gaze_feed, uniform)}};

static void look(struct gaze_feed *feed)
{
    feed->sights = sights_from(feed->clock.viewpoint);
    feed->sighted_at = feed->clock.viewpoint.date;
}

static void turn_to(struct gaze_feed *feed, struct gaze gaze)
{
    feed->gaze = gaze;
    feed->turned_at = feed->clock.viewpoint.date;
    feed->uniform[0] = (float)gaze.azimuth;
    feed->uniform[1] = (float)gaze.altitude;
}

static void set(void *state, const struct conditions *conditions)
{
    struct gaze_feed *feed = state;
    feed->clock = feed_clock_at(conditions->viewpoint);
    look(feed);
    turn_to(feed, gaze_settled(feed->sights));
}

static void advance(void *state, const struct conditions *conditions, double seconds)
{
    struct gaze_feed *feed = state;
    if (!feed_clock_advance(&feed->clock, seconds))
        return;
    double now = feed->clock.viewpoint.date;
    if (now - feed->sighted_at >= SIGHTS_PERIOD)
        look(feed);
    turn_to(feed, gaze_turned(feed->gaze, sights_turned(feed->sights, now - feed->sighted_at),
                              now - feed->turned_at));
}

static bool is_out_of_step(const void *state, const struct conditions *conditions)
{
    return feed_clock_is_out_of_step(&((const struct gaze_feed *)state)->clock,
                                     conditions->viewpoint);
}

const struct feed_type gaze_feed_type = {
    .uniforms = uniforms,
    .uniform_count = COUNT(uniforms),
    .state_size = sizeof(struct gaze_feed),
    .set = set,
    .advance = advance,
    .is_out_of_step = is_out_of_step,
};
