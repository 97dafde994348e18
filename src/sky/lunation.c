#include "sky/lunation.h"

#include "calendar/date.h"

static const double NAMED_PHASE_REACH = 0.025; /* in turns, to either side */

static double phase_at(double date)
{
    struct bodies bodies = ephemeris_bodies(date);
    return bodies_phase(&bodies);
}

static struct shadow shadow_at(double date)
{
    struct bodies bodies = ephemeris_bodies(date);
    return shadow_of_earth(&bodies);
}

/* The moon's pace is within a fifth of its mean, so each step leaves a fifth of the error. */
double lunation_next_phase(double phase, double from)
{
    enum { STEPS = 10 };
    double date = from + wrap(phase - phase_at(from), 1) * MEAN_MONTH;
    for (int i = 0; i < STEPS; i++)
        date += remainder(phase - phase_at(date), 1) * MEAN_MONTH;
    return date;
}

/* The moon passes the shadow in a straight line, so the square of their distance is a parabola. */
static double nearest_to_shadow(double full_moon)
{
    const double step = 1800;
    double before = pow(shadow_at(full_moon - step).distance, 2);
    double middle = pow(shadow_at(full_moon).distance, 2);
    double after = pow(shadow_at(full_moon + step).distance, 2);
    return full_moon + step * (before - after) / (2 * (before - 2 * middle + after));
}

struct eclipse lunation_next_eclipse(double from)
{
    /* The peak may come a little after a full moon that has just passed. */
    double full_moon = lunation_next_phase(PHASE_FULL, from - DAY_SECONDS);
    for (;;) {
        double peak = nearest_to_shadow(full_moon);
        struct shadow shadow = shadow_at(peak);
        if (peak > from && shadow_eclipse_kind(shadow) != ECLIPSE_NONE)
            return (struct eclipse){peak, shadow};
        full_moon = lunation_next_phase(PHASE_FULL, full_moon + DAY_SECONDS);
    }
}

int lunation_phase_index(double phase)
{
    if (fabs(remainder(phase, 0.25)) <= NAMED_PHASE_REACH)
        return 2 * (int)(lround(phase * 4) % 4);
    return 2 * (int)(phase * 4) + 1;
}

const char *lunation_phase_name(double phase)
{
    static const char *const names[PHASE_NAME_COUNT] = {
        "new moon",  "waxing crescent", "first quarter", "waxing gibbous",
        "full moon", "waning gibbous",  "last quarter",  "waning crescent"};
    return names[lunation_phase_index(phase)];
}
