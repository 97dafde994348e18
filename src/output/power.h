/* Brings the screen and the TV to a power and a brightness, gently and in the right order. */
#pragma once

#include "cec/television.h"
#include "output/manager.h"
#include "schedule/scheduler.h"

enum power_state {
    POWER_WAKING, /* black until the scene has loaded, which could use up the whole fade */
    POWER_ON,
    POWER_FADING,      /* to black */
    POWER_STANDING_BY, /* the TV is being told, while it still has a signal */
    POWER_OFF,
};

struct power {
    struct output_manager *outputs;
    struct screens *screens;
    struct player_inbox player;
    struct events *events;
    /* What the scheduler last asked for. */
    struct light light;
    double level, sleep_until;

    enum power_state state;
    double deadline; /* for leaving the state */
    struct timer timer;
    bool uses_cec;
    struct television *television;
};

/* Takes up the light with no fade. The outputs are to be started afterwards, powered to match. */
void power_init(struct power *power, sd_event *loop, struct output_manager *outputs,
                struct screens *screens, struct player_inbox player, struct events *events,
                struct television *television, const struct scheduler *scheduler, bool uses_cec);
void power_finish(struct power *power);
void power_set(struct power *power, const struct scheduler *scheduler, bool uses_cec);
/* One step of a slow fade, which is not announced. */
void power_set_level(struct power *power, double level);
/* The owner wants the picture now, whatever else the TV is showing. */
void power_take_over_tv(const struct power *power);
void power_announce_brightness(const struct power *power); /* as power_set does for a new one */
bool power_is_going_off(const struct power *power);
