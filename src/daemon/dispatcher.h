/* Gives the player its events, with the date, and carries out the actions that come back. */
#pragma once

#include "control/events.h"
#include "daemon/announcer.h"
#include "daemon/reloader.h"
#include "player/player.h"
#include "state/store.h"

struct dispatcher {
    struct player *player;
    struct events *events;
    struct store *store;
    struct reloader *reloader;
    struct announcer *announcer;
};

/* An event's request is the id of the client that awaits the reply. No action leads straight to
 * another event. */
void dispatch(const struct dispatcher *dispatcher, struct player_event event);
/* The same, for code in lower folders, which cannot include this header. */
struct player_inbox dispatcher_inbox(struct dispatcher *dispatcher);
