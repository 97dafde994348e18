/* Estimates how much snow lies on the ground, for when nobody reports its depth. Pure. */
#pragma once

#include "weather/weather.h"

/* A zeroed one is bare ground. */
struct snow_cover {
    double depth;           /* in centimetres */
    double time;            /* of the last update, on the monotonic clock */
    struct weather weather; /* what has held since then */
};

/* Call it whenever the weather changes, and every so often in between. If `weather` has a depth,
 * the estimate goes on from that. Otherwise it is given the estimate, as long as any snow lies. */
void snow_cover_update(struct snow_cover *cover, struct weather *weather, double time);
