/* Decides what is on the screen, what is loading, what comes next and what is saved. It is a pure
 * state machine: events go in and actions come out, and it has no GL, clock or file. This file says
 * which load each event begins, and load.h how a load runs its course. */
#pragma once

#include "player/model.h"

#define NO_SCENE_MESSAGE "no scene is showing; choose one with 'scene NAME'"

/* `date` is the wall clock's, here and below. The catalogue is taken over. */
void player_init(struct player *player, struct catalogue catalogue,
                 const struct player_config *config, double date);
void player_finish(struct player *player);

/* Returns what is to be done, for the caller to finish. A request that is refused leaves everything
 * as it was, except that a reload's configuration and a scene's removal stand even if a scene then
 * fails. */
struct actions player_handle(struct player *player, const struct player_event *event, double date);
