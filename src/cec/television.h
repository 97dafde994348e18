/* Reports the TVs' state and faults: to watchers as events, and to its owner through a listener. */
#pragma once

#include "cec/cec.h"
#include "control/events.h"

struct television_listener {
    void (*pressed)(void *context, enum remote_key key);
    void (*changed)(void *context);            /* `cec.on_other_inputs` may have changed */
    void (*visibility_changed)(void *context); /* cec_hides is now true of other heads */
    void *context;
};

struct television {
    struct cec cec;
    struct events *events;
    struct television_listener listener;
    struct error fault; /* that was last reported, or "" */
    unsigned hidden;    /* a bit for each adapter whose TV does not show us */
};

/* It starts disabled, and cec_start enables it. */
void television_init(struct television *television, sd_event *loop, struct events *events,
                     unsigned on_other_inputs, struct television_listener listener);
void television_disable(struct television *television);
void television_finish(struct television *television);

/* Adds an object for each TV that is connected. */
void television_describe(const struct television *television, cJSON *array);
