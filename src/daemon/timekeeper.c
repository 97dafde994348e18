#include "daemon/timekeeper.h"

#include "base/clock.h"

/* The longest that a jump of the clock, or a new zone, goes unnoticed. */
static const double CHECK_SECONDS = 5;

static void update_lighting(struct timekeeper *keeper, double date)
{
    const struct config *config = keeper->config;
    lighting_update(&keeper->lighting, &config->schedule, config->place.location, date);
    store_touch(keeper->store);
}

static void set_timer(struct timekeeper *keeper)
{
    double wait = clamp(keeper->lighting.until - clock_wall(), 0, CHECK_SECONDS);
    if (keeper->config->schedule.off.count || keeper->config->schedule.dim.count)
        timer_set(&keeper->timer, clock_monotonic() + wait);
}

static void follow_schedule(struct timekeeper *keeper, double date)
{
    update_lighting(keeper, date);
    power_set(&keeper->power, lighting_light(&keeper->lighting));
    set_timer(keeper);
}

void timekeeper_check(struct timekeeper *keeper)
{
    double date = clock_wall();
    bool new_zone = zone_watch_changed(&keeper->zone);
    if (new_zone && keeper->config->place.source != PLACE_CONFIGURED)
        keeper->config->place = place_of_time_zone();
    if (new_zone || !lighting_is_current(&keeper->lighting, date))
        follow_schedule(keeper, date);
}

void timekeeper_choose(struct timekeeper *keeper, struct manual manual)
{
    double date = clock_wall();
    lighting_choose(&keeper->lighting, manual, date);
    follow_schedule(keeper, date);
}

static void on_timer(void *context)
{
    timekeeper_check(context);
    set_timer(context);
}

void timekeeper_init(struct timekeeper *keeper, sd_event *loop, struct config *config,
                     struct store *store, struct screen *screen, struct director *director,
                     struct manual manual)
{
    *keeper = (struct timekeeper){.config = config, .store = store, .lighting.manual = manual};
    zone_watch_init(&keeper->zone);
    update_lighting(keeper, clock_wall());
    power_init(&keeper->power, loop, screen, director, lighting_light(&keeper->lighting));
    timer_init(&keeper->timer, loop, PRIORITY_CLIENT, on_timer, keeper);
    set_timer(keeper);
}

void timekeeper_finish(struct timekeeper *keeper)
{
    timer_finish(&keeper->timer);
    power_finish(&keeper->power);
    zone_watch_finish(&keeper->zone);
}
