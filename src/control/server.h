/* The clients of the control socket. Each turn of the event loop serves one request of one
 * client, after any frame that is due, and nothing here ever waits for a client. */
#pragma once

#include <cJSON.h>
#include <systemd/sd-event.h>

#include "base/buffer.h"
#include "base/timer.h"
#include "control/protocol.h"

enum {
    CLIENT_LIMIT = 256,
    WATCHER_BACKLOG_LIMIT = 256 << 10, /* bytes, for each */
    BACKLOG_LIMIT = 32 << 20,          /* for all clients together */
    UPLOADS_LIMIT = 8 << 20,           /* likewise, of bodies that have yet to be served */
};

/* A client may leave before its reply is ready, so it is known by number. */
typedef uint64_t client_id;

#define NO_CLIENT ((client_id)0)

struct request {
    client_id client;
    enum command_id command;
    char *const *arguments;
    int count;
    const struct buffer *body; /* empty for all but `play` */
    double asked_at;           /* on the monotonic clock */
};

/* Returns true once it has replied, or taken on doing so. False means "not now": the request
 * joins a queue, and is offered again in its turn after server_retry. */
typedef bool request_handler(void *context, const struct request *request);

struct client;

struct server {
    sd_event_source *arrivals;
    struct timer accept_again, retry;
    request_handler *handler;
    void *context;
    struct client *clients[CLIENT_LIMIT]; /* in order of arrival */
    int client_count;
    client_id last_id;
    size_t backlog; /* bytes that wait to be sent */
};

bool server_init(struct server *server, sd_event *loop, int listening_fd, request_handler *handler,
                 void *context, struct error *error);
void server_finish(struct server *server);

/* Makes {"ok":true}, to add to. */
cJSON *reply_create(void);

/* These take the JSON over. */
void server_reply(struct server *server, client_id client, cJSON *reply);
/* `payload` follows the line, and is taken over too. It may be NULL. */
void server_reply_to_all(struct server *server, const client_id *clients, int count, cJSON *reply,
                         struct buffer *payload);
void server_refuse(struct server *server, client_id client, const char *cause);
void server_subscribe(struct server *server, client_id client);
void server_broadcast(struct server *server, cJSON *event);
void server_retry(struct server *server);
