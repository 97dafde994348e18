/* Sends requests to the daemon one at a time and in order, from a queue of a fixed size. It has a
 * connection of its own, so that a slow change of scene does not delay the follower. */
#pragma once

#include "client/channel.h"

enum { REQUEST_QUEUE_LIMIT = 32 };

/* Given the reply to `status`, says whether a request is to be sent. */
typedef bool request_condition(const cJSON *status);

/* Called after each reply, and for each request that is dropped. `failure` is NULL if all is well.
 */
typedef void request_outcome(void *context, const char *label, const char *failure);

struct request_queue {
    sd_event *loop;
    const char *socket_path;
    request_outcome *done;
    void *context;

    struct channel channel; /* open only while there is something to send */
    struct queued_request {
        char *label;
        struct strings words;
        request_condition *condition;
    } items[REQUEST_QUEUE_LIMIT]; /* the first has been sent */
    int count;
};

void request_queue_init(struct request_queue *queue, sd_event *loop, const char *socket_path,
                        request_outcome *done, void *context);
/* Takes the words over. A full queue drops the oldest request
 * that has a later one with the same label. The condition may be NULL. */
void request_queue_add(struct request_queue *queue, const char *label, struct strings *words,
                       request_condition *condition);
/* Takes back the newest requests that have not been sent, for as long as they match. */
void request_queue_withdraw(struct request_queue *queue,
                            bool (*matches)(const struct strings *words));
/* Drops whatever is waiting. The queue can be used again. */
void request_queue_clear(struct request_queue *queue);
