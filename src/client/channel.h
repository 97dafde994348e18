/* One connection to the daemon, on the event loop, so that no reply is ever waited for. */
#pragma once

#include "client/connection.h"
#include "system/timer.h"

enum { RECONNECT_SECONDS = 1 }; /* between tries to reach a daemon that is not running */

struct channel {
    /* It is handed each reply and event to keep, and NULL at the end. It may close the channel. */
    void (*received)(void *context, cJSON *json);
    void *context;

    FILE *connection; /* NULL while it is closed */
    sd_event_source *source;
    struct buffer input;
};

/* The path is as for connection_open. */
bool channel_open(struct channel *channel, sd_event *loop, const char *path, struct error *error);
/* This does not block, so long as each request waits for the reply to the one before. */
bool channel_send(struct channel *channel, const struct strings *words, struct error *error);
void channel_close(struct channel *channel);
