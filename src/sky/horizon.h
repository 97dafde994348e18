/* Rising, setting and twilight. Pure functions of a place and of dates, in seconds of Unix time. */
#pragma once

#include "calendar/location.h"

/* Rising and setting are of the upper limb, lifted 34' by the air, over a level horizon. The
 * twilights end with the sun's centre 6, 12 and 18 degrees down. */
enum horizon {
    HORIZON_SUN,
    HORIZON_CIVIL,
    HORIZON_NAUTICAL,
    HORIZON_ASTRONOMICAL,
    HORIZON_MOON,
    HORIZON_COUNT,
};

enum crossing { RISING, SETTING };

bool horizon_is_above(enum horizon horizon, struct location location, double date);
/* The first such crossing after `from` and up to `until`, to well within a second. NAN if there is
 * none, as in a polar day or night; horizon_is_above tells the two apart. */
double horizon_next(enum horizon horizon, enum crossing crossing, struct location location,
                    double from, double until);
