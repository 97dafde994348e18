/* Virtual time. This file stands in for system/timer.c, and for the monotonic clock (--wrap). */
#pragma once

#include "base/util.h"
#include "system/timer.h"

enum { REFRESH = 60 };

/* The program defines this: the modelled seconds for which the calling thread has worked. Within a
 * turn of the loop, the clock moves on with them. */
double processor_seconds(void);

struct turn {
    const struct timer *timer; /* NULL if no timer began it */
    int priority;
    double began_at, ended_at;
};

/* The CPU has been busy for this long. */
void virtual_time_spend(double seconds);
/* Runs a turn of the loop now. */
struct turn virtual_time_turn(void (*work)(void *context), void *context);
/* Moves on to the next timer and rings it, unless that is later than `until`, when it moves there
 * and returns a turn without a timer. */
struct turn virtual_time_step(double until);

static inline double next_refresh(double after)
{
    return ceil(after * REFRESH) / REFRESH;
}
