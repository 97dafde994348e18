/* A request, as the server hands it to the daemon. */
#pragma once

#include "base/buffer.h"
#include "control/bundle.h"
#include "control/protocol.h"

/* A client may leave before its reply is ready, so it is known by number. */
typedef uint64_t client_id;

#define NO_CLIENT ((client_id)0)

struct request {
    client_id client;
    enum command_id command;
    char *const *arguments;
    int count;
    const struct buffer *body;   /* empty for all but `play` and `add` */
    const struct bundle *bundle; /* empty for all but `bundle` and a picture */
    double asked_at;             /* on the monotonic clock */
};

typedef void departure_listener(void *context, client_id client);

/* Returns true once it has replied, or taken on doing so. False means "not now": the request
 * joins a queue, and is offered again in its turn after server_retry. */
typedef bool request_handler(void *context, const struct request *request);
