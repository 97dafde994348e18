/* Decides the power and the brightness, from the schedule and from what was chosen by hand. Pure.
 */
#pragma once

#include "schedule/schedule.h"

struct light {
    bool on;
    double brightness; /* 0 to 1, whenever it is on */
};

enum power_choice {
    POWER_SCHEDULED,
    POWER_CHOSEN, /* until the schedule next switches the screen */
    POWER_HELD,   /* until the next choice */
};

/* A choice such as `power on 15m`. It overrules the others while it lasts, and does not change
 * them. */
struct timed_power {
    bool on;
    double until; /* 0 if there is none */
    double seconds;
    double saved_until,
        saved_seconds; /* what the state file says, which most repeats do not change */
};

struct manual {
    enum power_choice power;
    bool has_brightness; /* until the schedule next dims the screen, or stops doing so */
    struct light light;
    double power_since, brightness_since;
    struct timed_power timed;
};

struct lighting {
    struct manual manual;
    struct light scheduled, next; /* `next` applies from `until` on */
    double from, until;           /* the dates between which the schedule says the same */
    double switches_at, dims_at;  /* its next change of each kind, or INFINITY */
};

static inline bool manual_has_power(const struct manual *manual)
{
    return manual->power != POWER_SCHEDULED || manual->timed.until > 0;
}

/* What is left of the choices after an edit of the schedule: those that do not end by it. */
struct manual manual_without_schedule(struct manual manual);

void lighting_update(struct lighting *lighting, const struct schedule *schedule,
                     struct location location, double date);
/* The date of the next update that is needed. */
double lighting_due(const struct lighting *lighting);
bool lighting_is_current(const struct lighting *lighting, double date);
struct light lighting_light(const struct lighting *lighting);
/* When each choice ends by itself. INFINITY if it does not, or there is none. */
double lighting_power_ends(const struct lighting *lighting);
double lighting_brightness_ends(const struct lighting *lighting);

/* This also ends a timed choice. */
void manual_choose_power(struct manual *manual, enum power_choice choice, bool on, double date);
void manual_time_power(struct manual *manual, bool on, double seconds, double date);
/* NAN goes back to the schedule. */
void manual_choose_brightness(struct manual *manual, double brightness, double date);
