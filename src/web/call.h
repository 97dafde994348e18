/* One request to the daemon, on a connection of its own, so that a slow one holds up no other.
 * Unlike a channel, it sends a body without blocking, and leaves a long reply unparsed. */
#pragma once

#include <systemd/sd-event.h>

#include "client/connection.h"

#define DAEMON_AWAY "moonpane is not running. It may be restarting, so try again in a moment."

struct daemon_link {
    sd_event *loop;
    const char *socket_path; /* as for connection_open */
};

struct call {
    /* The reply is NULL if the daemon is away. It is the reply's line, followed by any picture, and
     * may be taken over. The call is closed by then, and can be started again. */
    void (*done)(void *context, struct buffer *reply);
    void *context;
    bool expects_picture;

    FILE *connection; /* NULL unless it is under way */
    sd_event_source *source;
    struct buffer output, input;
    size_t sent;
};

/* Takes the request's bytes over. If the daemon is away, `done` is called before this returns. */
void call_start(struct call *call, const struct daemon_link *link, struct buffer *request);
void call_start_words(struct call *call, const struct daemon_link *link,
                      const struct strings *words);
/* `done` is not called. */
void call_cancel(struct call *call);

#define WORDS(...) (&(struct strings){(char *[]){__VA_ARGS__}, COUNT(((char *[]){__VA_ARGS__}))})
