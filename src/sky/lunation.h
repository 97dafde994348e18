/* The moon's month: its phases and its eclipses. Dates are seconds of Unix time. */
#pragma once

#include "sky/shadow.h"

#define MEAN_MONTH (29.530589 * 86400)
#define PHASE_NEW 0.0
#define PHASE_FULL 0.5

enum { PHASE_NAME_COUNT = 8 };

struct eclipse {
    double peak;
    struct shadow shadow; /* at the peak */
};

/* When the moon next has this phase, which is in turns. */
double lunation_next_phase(double phase, double from);
/* The next lunar eclipse to reach its peak, wherever on Earth it can be seen. */
struct eclipse lunation_next_eclipse(double from);
/* Such as "waxing gibbous". New, full and the quarters each last about a day and a half. */
const char *lunation_phase_name(double phase);
/* The place of that name in the month, from 0 for the new moon. */
int lunation_phase_index(double phase);
