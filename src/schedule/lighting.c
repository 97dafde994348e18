#include "schedule/lighting.h"

static struct light light_of(const struct schedule *schedule, struct period period)
{
    return (struct light){!period.off, period.dim ? schedule->dim_brightness : 1};
}

/* A Pi has no clock of its own and starts in the past, so a date before the choice does not end it.
 * If the clock stays there, the first change that it passes does. */
static bool manual_is_over(const struct lighting *lighting, const struct schedule *schedule,
                           struct location location, double date)
{
    double since = lighting->manual.since;
    if (date < since)
        return lighting->until > lighting->from && date >= lighting->until;
    return date >= schedule_period(schedule, location, since).until;
}

void lighting_update(struct lighting *lighting, const struct schedule *schedule,
                     struct location location, double date)
{
    if (manual_is_set(&lighting->manual) && manual_is_over(lighting, schedule, location, date))
        lighting->manual = (struct manual){0};
    struct period period = schedule_period(schedule, location, date);
    lighting->from = date;
    lighting->until = period.until;
    lighting->scheduled = lighting->next = light_of(schedule, period);
    if (isfinite(period.until))
        lighting->next = light_of(schedule, schedule_period(schedule, location, period.until));
}

bool lighting_is_current(const struct lighting *lighting, double date)
{
    return date >= lighting->from && date < lighting->until;
}

struct light lighting_light(const struct lighting *lighting)
{
    const struct manual *manual = &lighting->manual;
    return (struct light){
        manual->has_power ? manual->light.on : lighting->scheduled.on,
        manual->has_brightness ? manual->light.brightness : lighting->scheduled.brightness,
    };
}

void lighting_choose(struct lighting *lighting, struct manual manual, double date)
{
    /* Choices within one period end together, so a repeated one leaves nothing new to save. */
    const struct manual *old = &lighting->manual;
    manual.since = manual_is_set(old) && old->since <= date ? old->since : floor(date);
    lighting->manual = manual;
}
