#include "schedule/scheduler.h"

#include "base/clock.h"
#include "calendar/warnings.h"
#include "calendar/zone.h"

/* The longest that a jump of the clock goes unnoticed. */
static const double CHECK_SECONDS = 5;

static void set_timer(struct scheduler *scheduler)
{
    double due = lighting_due(&scheduler->lighting);
    double wait = clamp(due - clock_wall(), 0, CHECK_SECONDS);
    if (scheduler->schedule.off.count || scheduler->schedule.dim.count || isfinite(due))
        timer_set(&scheduler->timer, clock_monotonic() + wait);
    else
        timer_stop(&scheduler->timer);
}

static void update_lighting(struct scheduler *scheduler, double date)
{
    lighting_update(&scheduler->lighting, &scheduler->schedule, scheduler->place.location, date);
    set_timer(scheduler);
}

static void take_choice(struct scheduler *scheduler, double date)
{
    update_lighting(scheduler, date);
    scheduler->changed(scheduler->context);
}

static void follow_zone(void *context)
{
    struct scheduler *scheduler = context;
    double date = clock_wall();
    if (scheduler->place.source != PLACE_CONFIGURED)
        scheduler->place = place_of_time_zone();
    place_warning(&scheduler->place, &scheduler->place_warning);
    take_choice(scheduler, date);
}

void scheduler_check(struct scheduler *scheduler)
{
    double date = clock_wall();
    if (file_watch_is_pending(&scheduler->zone))
        follow_zone(scheduler);
    else if (!lighting_is_current(&scheduler->lighting, date))
        take_choice(scheduler, date);
}

void scheduler_choose_power(struct scheduler *scheduler, struct power_request request)
{
    double date = clock_wall();
    if (request.seconds > 0)
        manual_time_power(&scheduler->lighting.manual, request.on, request.seconds, date);
    else
        manual_choose_power(&scheduler->lighting.manual, request.choice, request.on, date);
    take_choice(scheduler, date);
}

void scheduler_choose_brightness(struct scheduler *scheduler, double brightness)
{
    double date = clock_wall();
    manual_choose_brightness(&scheduler->lighting.manual, brightness, date);
    take_choice(scheduler, date);
}

void scheduler_configure(struct scheduler *scheduler, const struct schedule *schedule,
                         const struct place *place, bool is_edited)
{
    scheduler->schedule = *schedule;
    scheduler->place = *place;
    place_warning(place, &scheduler->place_warning);
    if (is_edited)
        scheduler->lighting.manual = manual_without_schedule(scheduler->lighting.manual);
    take_choice(scheduler, clock_wall());
}

static void on_timer(void *context)
{
    scheduler_check(context);
    set_timer(context);
}

void scheduler_init(struct scheduler *scheduler, sd_event *loop, const struct schedule *schedule,
                    const struct place *place, struct manual manual, void (*changed)(void *context),
                    void *context)
{
    *scheduler = (struct scheduler){.schedule = *schedule,
                                    .place = *place,
                                    .lighting.manual = manual,
                                    .changed = changed,
                                    .context = context};
    struct strings files = zone_files();
    scheduler->zone = (struct file_watch){follow_zone, scheduler,
                                          .advice = "run 'moonpanectl reload' after each"};
    file_watch_set(&scheduler->zone, loop, &files);
    strings_finish(&files);
    place_warning(place, &scheduler->place_warning);
    timer_init(&scheduler->timer, loop, PRIORITY_CLIENT, on_timer, scheduler);
    update_lighting(scheduler, clock_wall());
}

void scheduler_finish(struct scheduler *scheduler)
{
    timer_finish(&scheduler->timer);
    file_watch_finish(&scheduler->zone);
}

void scheduler_prepare_to_stop(struct scheduler *scheduler)
{
    struct timed_power *timed = &scheduler->lighting.manual.timed;
    timed->saved_until = timed->until;
    timed->saved_seconds = timed->seconds;
}
