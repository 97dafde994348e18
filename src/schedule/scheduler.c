#include "schedule/scheduler.h"

#include "base/clock.h"
#include "calendar/warnings.h"
#include "calendar/zone.h"
#include "schedule/level.h"

/* The longest that a jump of the clock goes unnoticed. */
static const double CHECK_SECONDS = 5;

static void set_timer(struct scheduler *scheduler)
{
    double date = clock_wall();
    double due = fmin(lighting_due(&scheduler->lighting), level_due(&scheduler->lighting, date));
    double wait = clamp(due - date, 0, CHECK_SECONDS);
    if (scheduler->schedule.off.count || scheduler->schedule.dim.count || isfinite(due))
        timer_set(&scheduler->timer, clock_monotonic() + wait);
    else
        timer_stop(&scheduler->timer);
}

static void catch_up(struct scheduler *scheduler)
{
    struct error warning;
    struct clocks now = {clock_wall(), clock_monotonic(), false};
    now.is_unset = clock_warning(now.date, &warning);
    lighting_update(&scheduler->lighting, &scheduler->schedule, scheduler->place.location, now);
}

static void update_lighting(struct scheduler *scheduler)
{
    catch_up(scheduler);
    scheduler->level = level_at(&scheduler->lighting, scheduler->lighting.now.date);
    scheduler->outlook =
        lighting_outlook(&scheduler->lighting, &scheduler->schedule, scheduler->place.location);
    set_timer(scheduler);
}

static void take_choice(struct scheduler *scheduler)
{
    update_lighting(scheduler);
    scheduler->changed(scheduler->context);
}

static void follow_zone(void *context)
{
    struct scheduler *scheduler = context;
    if (scheduler->place.source != PLACE_CONFIGURED)
        scheduler->place = place_of_time_zone(scheduler->place.zone);
    place_warning(&scheduler->place, &scheduler->place_warning);
    take_choice(scheduler);
}

static void follow_level(struct scheduler *scheduler, double date)
{
    double level = level_at(&scheduler->lighting, date);
    if (level == scheduler->level)
        return;
    scheduler->level = level;
    scheduler->level_changed(scheduler->context);
}

void scheduler_check(struct scheduler *scheduler)
{
    double date = clock_wall();
    if (file_watch_is_pending(&scheduler->zone))
        follow_zone(scheduler);
    else if (!lighting_is_current(&scheduler->lighting, date, clock_monotonic()))
        take_choice(scheduler);
    else
        follow_level(scheduler, date);
}

void scheduler_choose_power(struct scheduler *scheduler, struct power_request request)
{
    catch_up(scheduler);
    if (request.seconds > 0)
        lighting_time_power(&scheduler->lighting, request.on, request.seconds);
    else
        lighting_choose_power(&scheduler->lighting, request.choice, request.on);
    take_choice(scheduler);
}

void scheduler_choose_brightness(struct scheduler *scheduler, double brightness)
{
    catch_up(scheduler);
    lighting_choose_brightness(&scheduler->lighting, brightness);
    take_choice(scheduler);
}

bool scheduler_sleep(struct scheduler *scheduler, double seconds, struct error *error)
{
    struct lighting *lighting = &scheduler->lighting;
    catch_up(scheduler);
    bool ok = seconds == 0 || lighting_light(lighting).on;
    if (ok)
        lighting_sleep(lighting, level_at(lighting, lighting->now.date), seconds);
    take_choice(scheduler);
    return ok || fail(error, "the screen is already off, so there is nothing to fade");
}

void scheduler_configure(struct scheduler *scheduler, const struct schedule *schedule,
                         const struct place *place, enum schedule_change change)
{
    struct lighting *lighting = &scheduler->lighting;
    if (change == SCHEDULE_SET)
        catch_up(scheduler);
    bool stays_off = change == SCHEDULE_SET && lighting->manual.power == POWER_CHOSEN &&
                     !lighting->manual.light.on && !lighting->manual.timed.is_running;
    if (change != SCHEDULE_SAME)
        manual_follow_edit(&lighting->manual,
                           schedule->dim_brightness > scheduler->schedule.dim_brightness);
    if (stays_off)
        lighting_choose_power(lighting, POWER_CHOSEN, false);
    scheduler->schedule = *schedule;
    scheduler->place = *place;
    zone_use(place->zone);
    place_warning(place, &scheduler->place_warning);
    take_choice(scheduler);
}

static void on_timer(void *context)
{
    scheduler_check(context);
    set_timer(context);
}

void scheduler_init(struct scheduler *scheduler, sd_event *loop, const struct schedule *schedule,
                    const struct place *place, struct manual manual, void (*changed)(void *context),
                    void (*level_changed)(void *context), void *context)
{
    *scheduler = (struct scheduler){.schedule = *schedule,
                                    .place = *place,
                                    .lighting.manual = manual,
                                    .changed = changed,
                                    .level_changed = level_changed,
                                    .context = context};
    zone_use(place->zone);
    struct strings files = zone_files();
    scheduler->zone = (struct file_watch){follow_zone, scheduler,
                                          .advice = "run 'moonpanectl reload' after each"};
    file_watch_set(&scheduler->zone, loop, &files);
    strings_finish(&files);
    place_warning(place, &scheduler->place_warning);
    timer_init(&scheduler->timer, loop, PRIORITY_CLIENT, on_timer, scheduler);
    update_lighting(scheduler);
}

void scheduler_finish(struct scheduler *scheduler)
{
    timer_finish(&scheduler->timer);
    file_watch_finish(&scheduler->zone);
}

void scheduler_prepare_to_stop(struct scheduler *scheduler)
{
    catch_up(scheduler);
    lighting_save_timed(&scheduler->lighting);
}
