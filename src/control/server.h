/* The clients of the control socket. Each turn of the event loop serves one request of one
 * client, after any frame that is due, and nothing here ever waits for a client. */
#pragma once

#include <cJSON.h>
#include <systemd/sd-event.h>

#include "control/hangups.h"
#include "control/request.h"
#include "system/timer.h"

enum {
    CLIENT_LIMIT = 256,
    WATCHER_BACKLOG_LIMIT = 256 << 10, /* bytes, for each */
    BACKLOG_LIMIT = 32 << 20,          /* for all clients together */
    UPLOADS_LIMIT = 8 << 20,           /* likewise, of bodies that have yet to be served */
    BUNDLES_LIMIT = 64 << 20,          /* likewise, of bundles */
};

struct session;

struct server {
    sd_event_source *accepting;
    struct hangups hangups;
    struct timer accept_again, retry;
    request_handler *handler;
    void *context;
    struct session *sessions[CLIENT_LIMIT]; /* in order of arrival */
    int session_count;
    client_id last_id;
    size_t backlog; /* bytes that wait to be sent */
};

bool server_init(struct server *server, sd_event *loop, int listening_fd, request_handler *handler,
                 void *context, struct error *error);
void server_finish(struct server *server);

/* Makes {"ok":true}, to add to. */
cJSON *reply_create(void);

/* These take the JSON over. */
void server_reply(struct server *server, client_id id, cJSON *reply);
/* `payload` follows the line, and is taken over too. It may be NULL. */
void server_reply_to_all(struct server *server, const client_id *ids, int count, cJSON *reply,
                         struct buffer *payload);
void server_refuse(struct server *server, client_id id, const char *cause);
/* The client's next reply will have this in its `warnings`. */
void server_warn(struct server *server, client_id id, const char *warning);
void server_subscribe(struct server *server, client_id id);
/* Keeps the connection as it would a watcher's, and tells when it has ended, unless that is by
 * server_finish. A NULL listener undoes this. */
void server_keep(struct server *server, client_id id, departure_listener *listener, void *context);
bool server_has_watchers(const struct server *server);
void server_broadcast(struct server *server, cJSON *event);
void server_retry(struct server *server);
