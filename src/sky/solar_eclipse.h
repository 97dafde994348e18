/* The course of a solar eclipse at one place. Dates are seconds of Unix time. */
#pragma once

#include "sky/occultation.h"

/* As much of an eclipse as happens while the sun is up, so each date may be a sunrise or sunset. */
struct solar_eclipse {
    double start, peak, end;
    double central_seconds;         /* for which it is total or annular */
    struct occultation occultation; /* at the peak */
};

struct occultation solar_eclipse_at(double date, struct location location);
/* When the moon passes nearest to the sun. `date` must be within some hours of that. */
double solar_eclipse_conjunction(double date, struct location location);
/* The next that can be seen from the place to reach its peak. Too slow for the event loop. */
struct solar_eclipse solar_eclipse_next(double from, struct location location);
