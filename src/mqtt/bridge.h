/* Wires the broker to the daemon: commands go one way, and reports the other. */
#pragma once

#include "mqtt/commands.h"
#include "mqtt/publisher.h"

struct bridge {
    struct identity identity;
    struct broker broker;
    struct follower follower;
    struct commands commands;
    struct publisher publisher;
    struct timer publishing;
    struct timer sampling; /* for the states that change with no event */
    double reported_at;    /* on the monotonic clock */
};

/* The socket's path is as for connection_open. The settings must outlast the bridge. */
void bridge_init(struct bridge *bridge, sd_event *loop, const struct settings *settings,
                 const char *socket_path);
void bridge_finish(struct bridge *bridge);
