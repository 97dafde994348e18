/* Passes the broker's commands on to the daemon, and remembers why the last one failed. */
#pragma once

#include "client/follower.h"
#include "client/request_queue.h"
#include "mqtt/broker.h"

struct commands {
    struct follower *follower;
    void (*refused)(void *context);
    void *context;

    /* The daemon answers a change of scene or parameter only once the scene has loaded, and the
     * other requests must not wait for that. */
    struct request_queue scene_requests, other_requests;
    double dimmed_at;      /* when the last command came, if that was for the brightness */
    double lit_brightness; /* the last that was not 0 */
    char *daemon_error;    /* as it was last reported */
    /* A topic, a colon and the cause. It is empty again once a good command comes on that topic, or
     * the daemon has a newer error. */
    struct error refusal;
};

/* The follower must outlast them. */
void commands_init(struct commands *commands, struct follower *follower,
                   void (*refused)(void *context), void *context);
/* The subject is as for payload_to_request. */
void commands_take(struct commands *commands, const char *subject,
                   const struct broker_message *message);
/* Call it whenever the follower has changed. */
void commands_follow(struct commands *commands);
void commands_finish(struct commands *commands);
