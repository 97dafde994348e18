/* Keeps the lighting and the place up to date, as the wall clock runs, jumps or changes its zone.
 */
#pragma once

#include "calendar/place.h"
#include "schedule/power_request.h"
#include "system/file_watch.h"

enum schedule_change {
    SCHEDULE_SAME,
    SCHEDULE_EDITED, /* in the file */
    SCHEDULE_SET,    /* perhaps from a bed, so a screen that was switched off stays off */
};

struct scheduler {
    struct schedule schedule;
    struct place place;         /* follows the time zone, unless it is configured */
    struct error place_warning; /* why it looks mistaken, or "" */
    struct lighting lighting;
    struct outlook outlook;
    double level; /* as in level.h */
    struct file_watch zone;
    struct timer timer;

    /* The lighting or the place may have changed. */
    void (*changed)(void *context);
    /* Only the level has. It must not allocate. */
    void (*level_changed)(void *context);
    void *context;
};

/* This calls neither function. */
void scheduler_init(struct scheduler *scheduler, sd_event *loop, const struct schedule *schedule,
                    const struct place *place, struct manual manual, void (*changed)(void *context),
                    void (*level_changed)(void *context), void *context);
void scheduler_finish(struct scheduler *scheduler);

/* Catches up with the clock. It allocates nothing if there is nothing to do. */
void scheduler_check(struct scheduler *scheduler);
void scheduler_choose_power(struct scheduler *scheduler, struct power_request request);
/* From 0 to 1, or NAN for the schedule's. */
void scheduler_choose_brightness(struct scheduler *scheduler, double brightness);
/* No seconds end the fade. It fails if there is no light to fade. */
bool scheduler_sleep(struct scheduler *scheduler, double seconds, struct error *error);
/* See manual_follow_edit for what a change of the schedule does to the choices. */
void scheduler_configure(struct scheduler *scheduler, const struct schedule *schedule,
                         const struct place *place, enum schedule_change change);
/* Has a timed choice saved exactly, for the next start. */
void scheduler_prepare_to_stop(struct scheduler *scheduler);
