/* Sends the events `scenes`, `playlist`, `parameter` and `status`. It compares the replies to
 * `list`, `get` and `status` with what they were, so it needs no word from whatever changed them.
 * It does nothing while no client is watching. */
#pragma once

#include "control/events.h"
#include "player/model.h"

/* Returns the reply to `status`, for the caller to delete. */
typedef cJSON *status_source(const void *context);

struct announcer {
    struct events *events;
    const struct player *player;
    status_source *source;
    const void *context;

    /* As they were last compared. `status` is NULL while no client is watching. */
    cJSON *status, *values;
    uint64_t scenes; /* a hash, since there may be thousands */

    sd_event_source *after_work;
    struct timer timer;
    enum { COMPARISON_NOT_DUE, COMPARISON_DUE, COMPARISON_JUST_MADE } comparison;
};

bool announcer_init(struct announcer *announcer, sd_event *loop, struct events *events,
                    const struct player *player, status_source *source, const void *context,
                    struct error *error);
void announcer_finish(struct announcer *announcer);

/* Call it before a client begins to watch, so that the client hears of later changes only. */
void announcer_start(struct announcer *announcer);
/* Has it compare before another client is served. Otherwise it does so within a second of any work
 * on the loop. The announcer may be NULL. */
void announcer_compare_soon(struct announcer *announcer);
