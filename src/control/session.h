/* The daemon's side of one client's connection. It knows nothing of the server or other sessions.
 */
#pragma once

#include <systemd/sd-event.h>

#include "control/inbox.h"
#include "control/outbox.h"
#include "control/request.h"

/* Without a limit, an interrupted `yes next | socat ...` would change the scene for hours. */
enum { SECONDS_SERVED_AFTER_HANGUP = 60 };

enum session_state {
    SESSION_READY,
    SESSION_AWAITING_REPLY,
    SESSION_QUEUED,  /* its request has been deferred */
    SESSION_CUT_OFF, /* it is done at its next turn */
};

struct session;

/* The loop has given the client a turn. The listener may destroy it. */
typedef void session_listener(void *context, struct session *session);

struct session {
    client_id id;
    int fd;
    sd_event_source *source;
    session_listener *listener;
    void *context;
    struct inbox inbox;
    struct bundle bundle; /* of the request at the front of the inbox */
    struct outbox outbox;
    char *warning; /* for its next reply, or NULL */
    enum session_state state;
    double asked_at;    /* its present request, on the monotonic clock */
    double queue_order; /* the lowest goes first */
    double active_at;   /* when it last connected, was answered, or sent or received data */
    double hung_up_at;  /* or INFINITY */
    int streak;         /* requests in a row that had another right behind them */
    bool has_been_answered;
    bool needs_input; /* the inbox has nothing to serve */
    bool is_watching;
    departure_listener *on_departure; /* while something lasts only as long as the connection */
    void *departure_context;
    bool is_output_closed; /* it takes no more replies, but its requests still count */
};

/* Takes the descriptor over, even if it fails and returns NULL. */
struct session *session_create(sd_event *loop, int fd, client_id id, session_listener *listener,
                               void *context);
void session_destroy(struct session *session);

/* Sends some of its replies if it has any, and otherwise reads towards its next request. Returns
 * what that brought to the front of its inbox. */
enum inbox_front session_take_turn(struct session *session, struct error *error);
/* Tells the loop what it waits for. Call it at the end of a turn. */
void session_await_turn(struct session *session);

/* Whether the request that it read is still there: a limit may have removed it since. */
bool session_has_request(const struct session *session);
/* Offers that request to the handler. Returns false if the handler defers it. */
bool session_offer(struct session *session, request_handler *handler, void *context);
/* Drops that request, or the part of it that has come. It still needs a reply. */
void session_drop_request(struct session *session);
/* `payload` follows the line, and may be NULL. */
void session_reply(struct session *session, struct message *line, struct message *payload);
void session_send(struct session *session, struct message *message);

void session_note_hangup(struct session *session);
/* Frees its unsent replies at once. Its request stays, because the handler may be reading it. */
void session_cut_off(struct session *session);

/* Whether its connection is of use even while it makes no requests. */
bool session_is_lasting(const struct session *session);
/* Whether it has nothing more to send or to receive. */
bool session_is_done(const struct session *session);
/* Whether it hung up too long ago for the requests that it has left to be served. */
bool session_has_expired_requests(const struct session *session);

/* The bytes that count towards the server's limits. */
size_t session_unsent(const struct session *session);
size_t session_uploaded(const struct session *session);
size_t session_bundled(const struct session *session);
