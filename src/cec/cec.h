/* HDMI-CEC: a playback device on each of the machine's adapters, which follows what its TV shows,
 * wakes it and puts it in standby, and receives the keys of its remote control. */
#pragma once

#include "cec/adapter.h"
#include "system/timer.h"

enum { CEC_ADAPTER_LIMIT = 16 };

/* None of these may disable it. */
struct cec_listener {
    void (*outcome)(void *context, const char *fault); /* NULL when a TV has answered */
    void (*changed)(void *context, const struct cec_adapter *adapter); /* its TV's power or input */
    void (*pressed)(void *context, enum remote_key key);
    void *context;
};

struct cec {
    sd_event *loop;
    struct timer timer;
    struct cec_listener listener;
    struct cec_adapter
        adapters[CEC_ADAPTER_LIMIT];      /* by number; those that are open have a source */
    unsigned reported[CEC_ADAPTER_LIMIT]; /* the state of each that the listener last got */
    unsigned on_other_inputs;             /* a bit for each whose TV may not show us */

    enum cec_task task; /* the last that was asked for; TASK_NONE while it is disabled */
    bool awaits_answer;
    double asked_at, scans_at; /* the second is for new adapters */
    double due, stalled;       /* on a clock that leaves out stalls of the loop */
    struct error fault;        /* to report if no TV answers */
};

/* It starts disabled. `on_other_inputs` is as the last run left it. */
void cec_init(struct cec *cec, sd_event *loop, unsigned on_other_inputs,
              struct cec_listener listener);
void cec_finish(struct cec *cec);
/* Enables it, and takes the place of any task that is under way. */
void cec_start(struct cec *cec, enum cec_task task);
/* Closes the adapters, and forgets what it knew. */
void cec_disable(struct cec *cec);

/* Whether a TV has yet to be put in standby. */
bool cec_is_standing_by(const struct cec *cec);
/* Whether the head's TV is in standby, or shows another input. Accepts NULL. */
bool cec_hides(const struct cec *cec, const struct head *head);
