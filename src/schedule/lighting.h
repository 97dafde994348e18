/* Decides the power and the brightness, from the schedule and from what was chosen by hand. Pure.
 */
#pragma once

#include "schedule/ramp.h"

/* The `until` of a timed choice that no date ends. The state file holds it as any other date. */
#define NO_DATE 1e11

/* A Pi has no clock of its own, so its date starts in the past, and may jump or stay wrong. */
struct clocks {
    double date, monotonic;
    bool is_unset; /* nothing has told the machine the date since it started */
};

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
 * them. The monotonic clock counts it down. Only a date can tell how long the daemon was stopped,
 * so one from an earlier run also ends at its date. */
struct timed_power {
    bool is_running, on;
    double seconds; /* that are left, at most */
    double until;
    /* What the state file says, which most repeats do not change. With no date it says nothing. */
    double saved_until, saved_seconds;
};

/* A `sleep`, which fades the screen out and then chooses `power off`. It never adds light, so it
 * also ends if anything else switches the screen off. The monotonic clock counts it down. */
struct sleep_timer {
    double seconds;    /* that the whole fade takes; 0 if there is none */
    double brightness; /* that it began from */
    double until;      /* the date of its end, which only a jump of the clock changes */
};

struct manual {
    enum power_choice power;
    /* Until the dim hours next begin or end. One below theirs lasts until they end. */
    bool has_brightness;
    struct light light;
    double power_since, brightness_since;
    bool power_is_undated, brightness_is_undated; /* that date is from a clock that was unset */
    bool is_edited;                               /* the schedule, since the last update */
    struct timed_power timed;
    struct sleep_timer sleep;
};

/* What level.c needs to know of the schedule's slow changes. */
struct ramps {
    struct ramp off, dim;
    double dim_brightness;      /* that the dim hours will bring */
    double last_dim_brightness; /* that they ended with, which may have been a chosen one */
    double power_chosen_at, brightness_chosen_at; /* dates of the last commands, or 0 */
};

struct lighting {
    struct manual manual;
    struct manual chosen; /* as the last command left it, in case a wrong date ends a choice */
    struct clocks now;    /* at the last update; zero before the first */
    struct light scheduled, next; /* `next` applies from `until` on */
    double until;                 /* the schedule's next change */
    double switches_at, dims_at;  /* its next change of each kind, or INFINITY */
    double brightness_ends;       /* INFINITY if the chosen one does not, or there is none */
    double sleep_deadline;        /* on the monotonic clock */
    bool is_dim;
    struct ramps ramps;
};

/* What the screen will really do, if no command comes first. */
struct outlook {
    double date; /* of the next change that can be seen, or INFINITY */
    struct light light;
    bool is_on_after_choice; /* at lighting_power_ends */
};

static inline bool manual_has_power(const struct manual *manual)
{
    return manual->power != POWER_SCHEDULED || manual->timed.is_running;
}

static inline double manual_sleep_until(const struct manual *manual)
{
    return manual->sleep.seconds > 0 ? manual->sleep.until : INFINITY;
}

/* An edit of the schedule ends the choices that were to last until its next change. A brightness
 * that the dim hours would raise stays, unless the edit asks for them to be brighter. */
void manual_follow_edit(struct manual *manual, bool raises_dim_brightness);

void lighting_update(struct lighting *lighting, const struct schedule *schedule,
                     struct location location, struct clocks now);
/* The date of the next update that is needed, unless the clock jumps. */
double lighting_due(const struct lighting *lighting);
bool lighting_is_current(const struct lighting *lighting, double date, double monotonic);
struct light lighting_light(const struct lighting *lighting);
/* When the choice of power ends by itself. INFINITY if it does not, or there is none. */
double lighting_power_ends(const struct lighting *lighting);
/* INFINITY if no sleep timer is running. */
double lighting_sleep_ends(const struct lighting *lighting);
struct outlook lighting_outlook(const struct lighting *lighting, const struct schedule *schedule,
                                struct location location);

/* Each choice is made at the moment of the last update, and needs another update after it. */

/* This also ends a timed choice. */
void lighting_choose_power(struct lighting *lighting, enum power_choice choice, bool on);
void lighting_time_power(struct lighting *lighting, bool on, double seconds);
/* NAN goes back to the schedule. */
void lighting_choose_brightness(struct lighting *lighting, double brightness);
/* Fades a screen that is on from this level, or ends the fade if there are no seconds. Every other
 * choice ends it too. */
void lighting_sleep(struct lighting *lighting, double level, double seconds);
/* Has a timed choice saved exactly. */
void lighting_save_timed(struct lighting *lighting);
