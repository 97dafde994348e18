/* Decides what to publish and when: only what has changed, and in an order that Home Assistant can
 * follow. Pure. */
#pragma once

#include "mqtt/device.h"

struct publisher {
    const struct identity *identity;
    void (*publish)(void *context, const char *topic, const char *payload);
    void *context;

    cJSON *components; /* as they were last described */
    cJSON *removed;    /* the platform of each that has gone, by its id, the oldest first */
    cJSON *removing;   /* those of them that the next description is to remove */
    bool must_describe;
    bool must_omit;    /* the last description had removals, so one without them is to follow */
    double settled_at; /* when Home Assistant can be taken to have read the description */
    cJSON *held;       /* topics whose states wait until then */

    cJSON *sent; /* each state's topic, with its last payload; or null if that is not known */
    cJSON *due;  /* by topic, when a restless state may be sent again */
    double shortest_interval; /* of those states, in seconds; 0 before the first update */
    const char *availability; /* as last published, or NULL */
};

void publisher_init(struct publisher *publisher, const struct identity *identity,
                    void (*publish)(void *context, const char *topic, const char *payload),
                    void *context);
/* The broker or Home Assistant may have forgotten, so the next update publishes everything. */
void publisher_start_over(struct publisher *publisher);
/* Takes in the description that an earlier run left on the broker, to remove what has gone. */
void publisher_recall(struct publisher *publisher, const char *description, size_t length);
/* The reports are NULL while the daemon is away, and the refusal is as for device_init. Returns
 * when to call again, or INFINITY. */
double publisher_update(struct publisher *publisher, const struct reports *reports,
                        const char *refusal, double now);
void publisher_finish(struct publisher *publisher);
