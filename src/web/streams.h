/* GET /api/events. All the open pages share one `watch`, which ends with the last of them. */
#pragma once

#include "client/channel.h"
#include "web/exchange.h"

struct streams {
    const struct daemon_link *daemon;
    /* Is given the name of each event, and NULL when the watch ends. */
    void (*observer)(void *context, const char *event);
    void *context;

    struct channel channel;
    bool is_watching;
    struct exchanges waiting, open; /* the first wait for the reply to `watch` */
    struct timer ping;
};

void streams_init(struct streams *streams, const struct daemon_link *daemon,
                  void (*observer)(void *context, const char *event), void *context);
void streams_finish(struct streams *streams);

void streams_serve(struct streams *streams, struct exchange *exchange);
/* Ends the watch if no page is left. */
void streams_review(struct streams *streams);
/* Sends {"event":NAME} to every page. */
void streams_announce(struct streams *streams, const char *name);
