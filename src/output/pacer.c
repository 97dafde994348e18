#include "output/pacer.h"

static const double RATE_TOLERANCE = 0.02; /* so that 30 fps on 60.05 Hz is every second refresh */
static const double PRESENT_LEAD = 0.9;    /* of a refresh */
static const double CLOCK_DRIFT = 0.002;   /* how much faster than its mode a display may run */

void pacer_set_rate(struct pacer *pacer, double refresh, double fps)
{
    double refreshes = refresh / fps;
    pacer->refresh_period = 1 / refresh;
    pacer->interval = fmax(round(refreshes), ceil(refreshes * (1 - RATE_TOLERANCE))) / refresh;
}

double pacer_begin_frame(struct pacer *pacer, double now)
{
    double due = pacer->anchor + pacer->interval;
    pacer->in_step &= now < due;
    pacer->target = pacer->in_step ? due : fmax(now, pacer->target);
    return pacer->target;
}

double pacer_present_time(const struct pacer *pacer)
{
    return pacer->target - PRESENT_LEAD * pacer->refresh_period;
}

bool pacer_shown(struct pacer *pacer, double when)
{
    bool late = pacer->in_step && when > pacer->target + pacer->refresh_period / 2;
    /* A virtual display shows a frame the moment it is presented. Believing that time would let
     * the rate run away. */
    pacer->anchor = fmax(when, pacer->target - CLOCK_DRIFT * pacer->interval);
    pacer->in_step = true;
    return late;
}

void pacer_skip_frame(struct pacer *pacer)
{
    pacer->in_step = false;
}
