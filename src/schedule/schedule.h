/* When the screen is off, and when it is dim. Pure, given the process's time zone. */
#pragma once

#include "calendar/location.h"
#include "schedule/hours.h"

struct schedule {
    struct hours off, dim;
    double brightness, dim_brightness; /* 0 to 1 */
    double ramp;                       /* the seconds that each change takes */
    bool cec;
};

struct period {
    bool off, dim;
    double until; /* the first moment when either differs; INFINITY if that is over a year away */
};

/* Dates are seconds of Unix time. */
struct period schedule_period(const struct schedule *schedule, struct location location,
                              double date);
bool schedule_holds(const struct hours *hours, struct location location, double date);
/* When these hours next begin or end; INFINITY if that is over a year away. */
double schedule_next_change(const struct hours *hours, struct location location, double date);
