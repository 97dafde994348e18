/* One connection to the control socket. Only the server's own files need this. */
#pragma once

#include "control/inbox.h"
#include "control/outbox.h"
#include "control/server.h"

enum client_state {
    CLIENT_READY,
    CLIENT_AWAITING_REPLY,
    CLIENT_QUEUED, /* its request has been put off */
};

struct client {
    struct server *server;
    client_id id;
    int fd;
    sd_event_source *source;
    struct inbox inbox;
    struct outbox outbox;
    enum client_state state;
    double asked_at;  /* its present request, on the monotonic clock */
    double turn;      /* the lowest in the queue goes first */
    double active_at; /* when it last came, was answered, or moved a reply or a body on */
    bool has_been_answered;
    int streak;       /* requests in a row that had another right behind them */
    bool needs_input; /* the inbox has nothing to serve */
    bool is_watching;
    bool is_deaf;   /* it takes no more output, but its requests still count */
    double left_at; /* when it hung up, or INFINITY */
};

/* Takes the descriptor over, and joins the server's clients. */
void client_create(struct server *server, sd_event *loop, int fd);
void client_destroy(struct client *client);

/* Offers its request to the handler. Returns false if that puts it off. */
bool client_offer(struct client *client);
void client_send(struct client *client, struct parcel *parcel);
/* Frees what it holds. The loop then finds the socket hung up, and closes it. */
void client_cut_off(struct client *client);
