/* A feed's own viewpoint, whose date only ever runs smoothly, whatever the system's clock does. */
#pragma once

#include "sky/sky.h"

struct feed_clock {
    struct viewpoint viewpoint;
    double computed_for;
};

struct feed_clock feed_clock_at(struct viewpoint viewpoint);
/* Returns whether it is time to compute the feed again. */
bool feed_clock_advance(struct feed_clock *clock, double seconds);
bool feed_clock_is_out_of_step(const struct feed_clock *clock, struct viewpoint wanted);
