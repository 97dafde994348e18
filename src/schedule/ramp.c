#include "schedule/ramp.h"

struct ramp ramp_around(const struct hours *hours, double seconds, struct location location,
                        double date)
{
    if (seconds == 0 || schedule_holds(hours, location, date))
        return (struct ramp){0, -INFINITY, INFINITY};
    struct ramp ramp = {seconds, -INFINITY, schedule_next_change(hours, location, date - seconds)};
    while (ramp.falls_by <= date) {
        ramp.rises_at = ramp.falls_by;
        ramp.falls_by = schedule_next_change(hours, location, ramp.rises_at);
    }
    return ramp;
}

/* A command's date lies ahead once the clock has been set back, and then does not count. */
static bool is_chosen_since(double start, double chosen_at, double date)
{
    return chosen_at >= start && chosen_at <= date;
}

double ramp_rise(const struct ramp *ramp, double chosen_at, double date)
{
    if (!isfinite(ramp->rises_at) || is_chosen_since(ramp->rises_at, chosen_at, date))
        return 1;
    return clamp((date - ramp->rises_at) / ramp->seconds, 0, 1);
}

static double start_of_fall(const struct ramp *ramp, double chosen_at, double date)
{
    double start = ramp->falls_by - ramp->seconds;
    return is_chosen_since(start, chosen_at, date) ? chosen_at : start;
}

double ramp_fall(const struct ramp *ramp, double chosen_at, double date)
{
    double start = start_of_fall(ramp, chosen_at, date);
    return date <= start ? 1 : fmax(0, (ramp->falls_by - date) / (ramp->falls_by - start));
}

double ramp_due(const struct ramp *ramp, double chosen_at, double date, double step)
{
    double start = start_of_fall(ramp, chosen_at, date);
    double due = date < start ? start : date + (ramp->falls_by - start) * step;
    return ramp_rise(ramp, chosen_at, date) < 1 ? fmin(due, date + ramp->seconds * step) : due;
}
