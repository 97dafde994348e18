/* Tells of each client's hanging up as soon as it happens. The client's own event source cannot: at
 * idle priority it may wait for minutes, and sd-event allows a descriptor only one source. */
#pragma once

#include <systemd/sd-event.h>

#include "control/request.h"

/* A zeroed one may be finished. */
struct hangups {
    sd_event_source *source; /* of an epoll set that holds every client's socket */
    void (*hung_up)(void *context, client_id client);
    void *context;
};

/* Returns a negative errno on failure. */
int hangups_init(struct hangups *hangups, sd_event *loop,
                 void (*hung_up)(void *context, client_id client), void *context);
void hangups_finish(struct hangups *hangups);

/* Watches the socket until it hangs up or is closed. */
bool hangups_watch(struct hangups *hangups, int fd, client_id client);
