#include "sky/feed_clock.h"

/* The sky turns 0.004 degrees in this time: a small part of a pixel. */
static const double REFRESH_SECONDS = 1;
/* It turns a quarter of a degree in this time, which is not worth a fade. */
static const double TOLERATED_SECONDS = 60;

struct feed_clock feed_clock_at(struct viewpoint viewpoint)
{
    return (struct feed_clock){viewpoint, viewpoint.date};
}

bool feed_clock_advance(struct feed_clock *clock, double seconds)
{
    clock->viewpoint.date += seconds;
    if (clock->viewpoint.date - clock->computed_for < REFRESH_SECONDS)
        return false;
    clock->computed_for = clock->viewpoint.date;
    return true;
}

bool feed_clock_is_out_of_step(const struct feed_clock *clock, struct viewpoint wanted)
{
    return fabs(clock->viewpoint.date - wanted.date) > TOLERATED_SECONDS ||
           !location_equal(clock->viewpoint.location, wanted.location);
}
