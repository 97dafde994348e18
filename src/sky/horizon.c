#include "sky/horizon.h"

#include "sky/ephemeris.h"

static const double REFRACTION = 34.0 / 60;
/* In degrees an hour: the turning of the sky, and the most that the moon adds by itself. */
static const double TURNING_RATE = 15.1;
static const double WANDERING_RATE = 0.4;
/* In seconds. A body that shows for less than the shortest step may be missed. */
static const double SHORTEST_STEP = 60;
static const double PRECISION = 0.1;

/* In degrees above the horizon in question. */
static double height(enum horizon horizon, struct location location, double date)
{
    static const double depths[] = {
        [HORIZON_CIVIL] = 6, [HORIZON_NAUTICAL] = 12, [HORIZON_ASTRONOMICAL] = 18};
    bool is_moon = horizon == HORIZON_MOON;
    struct vector body = is_moon ? ephemeris_moon(date) : ephemeris_sun(date);
    struct observer observer = ephemeris_observer(date, location);
    double altitude = vector_latitude(observer_direction(&observer, body));
    if (!is_moon && horizon != HORIZON_SUN)
        return altitude + depths[horizon];
    double radius = degrees((is_moon ? MOON_RADIUS : SUN_RADIUS) / vector_length(body));
    return altitude + radius + REFRACTION;
}

bool horizon_is_above(enum horizon horizon, struct location location, double date)
{
    return height(horizon, location, date) > 0;
}

/* Returns a moment just past the crossing, so that a search from there finds the next one. */
static double narrow(enum horizon horizon, enum crossing crossing, struct location location,
                     double before, double after)
{
    while (after - before > PRECISION) {
        double middle = (before + after) / 2;
        if (horizon_is_above(horizon, location, middle) == (crossing == RISING))
            after = middle;
        else
            before = middle;
    }
    return after;
}

/* Each step is as long as the body would need to reach the horizon at its fastest. So steps are
 * long while it is far off, and a short winter's day in the Arctic is not stepped over. */
double horizon_next(enum horizon horizon, enum crossing crossing, struct location location,
                    double from, double until)
{
    double fastest = (TURNING_RATE * cos(radians(location.latitude)) + WANDERING_RATE) / 3600;
    double was = height(horizon, location, from);
    while (from < until) {
        double to = fmin(until, from + fmax(SHORTEST_STEP, fabs(was) / fastest));
        double is = height(horizon, location, to);
        if ((was > 0) != (is > 0) && (is > 0) == (crossing == RISING))
            return narrow(horizon, crossing, location, from, to);
        from = to;
        was = is;
    }
    return NAN;
}
