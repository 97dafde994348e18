#include "schedule/level.h"

static const double ROUNDING_STEPS = 1e-6;
static const double SHORTEST_WAIT = 1 / 30.0;

/* Either command asks for light, so either counts for the ramps of the off hours. */
static double lit_at(const struct lighting *lighting)
{
    return fmax(lighting->ramps.power_chosen_at, lighting->ramps.brightness_chosen_at);
}

static double share_near_off_hours(const struct lighting *lighting, double date)
{
    const struct ramp *ramp = &lighting->ramps.off;
    if (lighting->manual.power == POWER_HELD || lighting->manual.timed.is_running)
        return 1;
    return fmin(ramp_rise(ramp, lit_at(lighting), date), ramp_fall(ramp, lit_at(lighting), date));
}

static double level_near_dim_hours(const struct lighting *lighting, double date)
{
    const struct ramps *ramps = &lighting->ramps;
    double level = lighting_light(lighting).brightness;
    double rise = ramp_rise(&ramps->dim, ramps->brightness_chosen_at, date);
    double fall = ramp_fall(&ramps->dim, ramps->brightness_chosen_at, date);
    double risen = rise < 1 && !lighting->manual.has_brightness
                       ? mix(ramps->last_dim_brightness, level, rise)
                       : level;
    return fall < 1 ? fmin(risen, mix(ramps->dim_brightness, fmax(risen, level), fall)) : risen;
}

double level_at(const struct lighting *lighting, double date)
{
    const struct sleep_timer *sleep = &lighting->manual.sleep;
    double level = level_near_dim_hours(lighting, date) * share_near_off_hours(lighting, date);
    if (sleep->seconds > 0) {
        double left = (lighting_sleep_ends(lighting) - date) / sleep->seconds;
        level = fmin(level, sleep->brightness * clamp(left, 0, 1));
    }
    if (level == lighting_light(lighting).brightness)
        return level;
    return floor(level * LEVEL_STEPS + ROUNDING_STEPS) / LEVEL_STEPS;
}

double level_due(const struct lighting *lighting, double date)
{
    const struct ramps *ramps = &lighting->ramps;
    const double step = 0.5 / LEVEL_STEPS; /* two ramps at once can be twice as steep as one */
    if (!lighting_light(lighting).on)
        return INFINITY;
    double due = fmin(ramp_due(&ramps->off, lit_at(lighting), date, step),
                      ramp_due(&ramps->dim, ramps->brightness_chosen_at, date, step));
    if (lighting->manual.sleep.seconds > 0)
        due = fmin(due, date + lighting->manual.sleep.seconds * step);
    return fmax(due, date + SHORTEST_WAIT);
}
