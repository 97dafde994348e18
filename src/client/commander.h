/* Sends requests to the daemon one at a time and in order, from a queue that cannot grow. It has a
 * connection of its own, so that a slow change of scene holds up no report. */
#pragma once

#include "client/channel.h"

enum { QUEUE_LIMIT = 32 };

struct commander {
    sd_event *loop;
    const char *socket_path;
    void (*done)(void *context); /* after each reply */
    void *context;

    struct channel channel; /* open only while there is something to send */
    struct order {
        char *topic;
        struct strings words;
        bool only_if_off;
    } queue[QUEUE_LIMIT]; /* the first has been sent */
    int count;
    double dimmed_at; /* when the last order came, if that was for the brightness */
};

void commander_init(struct commander *commander, sd_event *loop, const char *socket_path,
                    void (*done)(void *context), void *context);
/* Takes the words over. A refusal is logged, with the topic. */
void commander_add(struct commander *commander, const char *topic, struct strings *words);
/* Drops whatever is waiting. The commander can be used again. */
void commander_clear(struct commander *commander);
