/* The slow changes on either side of some hours: one falls until they begin, and one rises once
 * they have ended. So the hours themselves are kept in full. Pure, given the time zone. */
#pragma once

#include "schedule/schedule.h"

struct ramp {
    double seconds;  /* that each change takes; 0 if there are none, as during the hours */
    double rises_at; /* when the hours last ended, or -INFINITY if that rise is over */
    double falls_by; /* when they next begin, or INFINITY */
};

/* It holds from this date until the hours next begin or end. */
struct ramp ramp_around(const struct hours *hours, double seconds, struct location location,
                        double date);

/* Both give a share, which is 0 next to the hours and 1 far from them. A command that came at
 * `chosen_at` completes a rise, and starts a fall again over the time that is left. */
double ramp_rise(const struct ramp *ramp, double chosen_at, double date);
double ramp_fall(const struct ramp *ramp, double chosen_at, double date);
/* The next date by which either share may have moved by this step, or INFINITY. */
double ramp_due(const struct ramp *ramp, double chosen_at, double date, double step);
