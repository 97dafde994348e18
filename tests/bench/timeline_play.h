/* The daemon's player and screens, with nothing else around them, in virtual time. */
#pragma once

#include "config/layers.h"
#include "output/screens.h"
#include "player/player.h"
#include "timeline_clock.h"

struct play {
    struct config config;
    struct player player;
    struct screens screens;
    struct screen *screen;
    double began_at;
    int changes; /* of scene */
};

/* Reports the cause, and ends the program. */
_Noreturn void play_give_up(const char *cause);
/* What METER_WEATHER gives, which is the words of a weather request. */
struct weather play_weather(void);

/* Starts the player on these scenes, or on the default playlist if there are none. They share the
 * seconds equally. METER_CONFIG may name a configuration file. The play must not move. */
void play_begin(struct play *play, const struct strings *scenes, double seconds,
                const struct weather *weather);
/* Takes the output over. */
void play_light(struct play *play, struct output *output);
void play_deliver(struct play *play, struct player_event event);
/* Runs the next turn of the loop. */
struct turn play_step(void);
void play_end(struct play *play);
