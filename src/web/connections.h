/* The browsers' connections: how long each may take, and which is closed to make room. */
#pragma once

#include <microhttpd.h>
#include <netinet/in.h>
#include <sys/queue.h>

#include "base/util.h"
#include "system/timer.h"

enum { CONNECTION_LIMIT = 64, CONNECTIONS_PER_ADDRESS = 24 };

/* The seconds that each stage may take in all, however many bytes trickle in or out. */
enum {
    REQUEST_SECONDS = 15, /* from connecting, or from the last response, to a request's end */
    UPLOAD_SECONDS = 120, /* for a paired phone's body */
    DAEMON_SECONDS = 120,
    RESPONSE_SECONDS = 30,
};

struct connections {
    sd_event *loop;
    sd_event_source *run;          /* enabling it has libmicrohttpd look at its connections */
    TAILQ_HEAD(, connection) list; /* the one that was answered longest ago is first */
};

struct connection {
    struct connections *all;
    TAILQ_ENTRY(connection) link;
    struct MHD_Connection *http;
    int fd;
    struct in6_addr address;
    bool serves_phone; /* a paired phone's request is under way, so it is not closed for room */
    bool is_suspended, is_dropped;
    struct timer deadline;
    sd_event_source *hangup;
};

/* Over a limit, it drops another connection or else this one. */
struct connection *connection_create(struct connections *all, struct MHD_Connection *http);
void connection_destroy(struct connection *connection);

/* It is dropped after so many seconds from now, which may be INFINITY. */
void connection_set_deadline(struct connection *connection, double seconds);
void connection_await_request(struct connection *connection);
void connection_await_upload(struct connection *connection);
/* Only from one of libmicrohttpd's callbacks for this connection. */
void connection_suspend(struct connection *connection);
void connection_resume(struct connection *connection);
/* It is destroyed at a later turn of the loop. */
void connection_drop(struct connection *connection);
