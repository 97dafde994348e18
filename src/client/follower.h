/* Keeps up with the daemon: watches its events, asks again after each, and waits for it to come
 * back when it goes. */
#pragma once

#include "client/channel.h"
#include "client/reports.h"

struct follower {
    sd_event *loop;
    const char *socket_path;
    void (*changed)(void *context);
    void *context;

    struct channel channel;
    struct timer timer;
    enum query { ASKING_NOTHING, ASKING_WATCH, ASKING_STATUS, ASKING_GET, ASKING_LIST } asking;
    bool is_stale;       /* an event came after this round of requests began */
    struct reports next; /* of that round */
    struct reports reports;
    bool is_list_stale;
    double next_round_at; /* on the monotonic clock */
    struct error logged;  /* why the daemon is away, so that it is logged once */
};

/* `changed` is called when there are new reports, and when the daemon goes. */
void follower_init(struct follower *follower, sd_event *loop, const char *socket_path,
                   void (*changed)(void *context), void *context);
/* NULL while the daemon is away. */
const struct reports *follower_reports(const struct follower *follower);
/* Asks again soon, for the counters, clocks and easing that have no events. */
void follower_refresh(struct follower *follower);
void follower_finish(struct follower *follower);
