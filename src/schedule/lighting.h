/* Decides the power and the brightness, from the schedule and from what was chosen by hand. Pure.
 */
#pragma once

#include "schedule/schedule.h"

struct light {
    bool on;
    double brightness; /* 0 to 1, whenever it is on */
};

/* It holds until the schedule's first change after `since`. */
struct manual {
    bool has_power, has_brightness;
    struct light light;
    double since;
};

struct lighting {
    struct manual manual;
    struct light scheduled, next; /* the second from `until` on */
    double from, until;           /* the dates between which no update is needed */
};

static inline bool manual_is_set(const struct manual *manual)
{
    return manual->has_power || manual->has_brightness;
}

void lighting_update(struct lighting *lighting, const struct schedule *schedule,
                     struct location location, double date);
bool lighting_is_current(const struct lighting *lighting, double date);
struct light lighting_light(const struct lighting *lighting);
/* Replaces the manual values; their `since` is worked out here. */
void lighting_choose(struct lighting *lighting, struct manual manual, double date);
