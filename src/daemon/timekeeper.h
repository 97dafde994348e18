/* Keeps the screen to the schedule, as the wall clock runs, jumps or changes its zone. */
#pragma once

#include "daemon/power.h"
#include "schedule/zone_watch.h"
#include "state/store.h"

struct timekeeper {
    struct config *config; /* whose place follows the time zone, unless it is configured */
    struct store *store;
    struct lighting lighting;
    struct power power;
    struct zone_watch zone;
    struct timer timer;
};

/* Call it before screen_init, which is to be given power.light.on. */
void timekeeper_init(struct timekeeper *keeper, sd_event *loop, struct config *config,
                     struct store *store, struct screen *screen, struct director *director,
                     struct manual manual);
void timekeeper_finish(struct timekeeper *keeper);

/* Catches up with the clock. Allocates nothing if there is nothing to do. */
void timekeeper_check(struct timekeeper *keeper);
/* Replaces the manual values, and takes up any change to the configuration. */
void timekeeper_choose(struct timekeeper *keeper, struct manual manual);
