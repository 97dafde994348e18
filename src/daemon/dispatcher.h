/* Gives the player its events, with the date, and carries out the actions that come back. */
#pragma once

#include "control/events.h"
#include "daemon/announcer.h"
#include "daemon/reloader.h"
#include "player/player.h"
#include "state/store.h"

/* A request that a part of the daemon makes, and whose answer no client gets. */
#define OWN_REQUEST ((request_id)UINT64_MAX)

struct dispatcher {
    struct player *player;
    struct events *events;
    struct store *store;
    struct reloader *reloader;
    struct announcer *announcer;
    /* It gets the answer to OWN_REQUEST, which is NULL for success. It must not dispatch. */
    void (*listener)(void *context, const char *refusal);
    void *context;
};

/* An event's request is the id of the client that awaits the reply. No action leads straight to
 * another event. */
void dispatch(const struct dispatcher *dispatcher, struct player_event event);
/* The same, for code in lower folders, which cannot include this header. */
struct player_inbox dispatcher_inbox(struct dispatcher *dispatcher);
