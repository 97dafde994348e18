/* A playback device on one HDMI-CEC bus: the state of the TV as the bus reports it, and the tasks
 * that wake the TV and put it in standby. Pure. */
#pragma once

#include <linux/cec.h>

#include "base/util.h"
#include "cec/remote.h"

enum { CEC_OUTBOX_LIMIT = 4, CEC_NO_ADDRESS = -1 };

enum tv_power { TV_POWER_UNKNOWN, TV_POWER_ON, TV_POWER_STANDBY };

enum tv_input {
    INPUT_ASSUMED_OURS, /* no message has said otherwise */
    INPUT_OURS,         /* we are the active source */
    INPUT_OTHER,
    INPUT_ASSUMED_OTHER, /* it was not ours, and no message has said what it is now */
};

enum cec_task {
    TASK_NONE,
    TASK_QUERY,     /* only find out what the TV is doing */
    TASK_WAKE,      /* take the input, unless the TV is on already */
    TASK_TAKE_OVER, /* take it in any case */
    TASK_STANDBY,   /* unless the TV may be showing something else */
};

/* What was last sent for the task. */
enum cec_step {
    STEP_NOTHING,
    STEP_ASKED_POWER,
    STEP_ASKED_SOURCE,
    STEP_VIEW_ON,
    STEP_ASKED_IF_AWAKE,
    STEP_STANDBY,
};

struct cec_device {
    uint16_t physical;
    int logical;
    bool is_lit;        /* the schedule or the owner has the screen on */
    bool is_in_standby; /* the TV is in standby, or has reported us to be */
    enum tv_power tv_power;
    enum tv_input input;
    bool is_answered; /* by the TV, since the last command */

    enum cec_task task;
    enum cec_step step;
    double due, gives_up_at;
    int power_queries;  /* in this task */
    int reported_power; /* a CEC_OP_POWER_STATUS since the last query, or -1 */
    bool has_woken_tv;  /* in this task */
    double stood_by_at, selected_at;

    int held_key; /* a CEC_OP_UI_CMD, or -1 */
    double held_at;

    /* For its owner to take, after each call. */
    struct cec_msg outbox[CEC_OUTBOX_LIMIT];
    int outbox_count;
    enum remote_key key;
};

/* Times are in seconds, on any steady clock. */

void cec_device_init(struct cec_device *device, enum tv_input input);
/* Without hotplug there is no physical address. A logical one takes a moment to claim. */
void cec_device_set_address(struct cec_device *device, uint16_t physical, int logical, double now);
/* It takes the place of any task that is under way. */
void cec_device_begin(struct cec_device *device, enum cec_task task, double now);
/* Call at `due`, and after any other call. */
void cec_device_advance(struct cec_device *device, double now);
/* One of its own messages has been acknowledged. */
void cec_device_sent(struct cec_device *device, const struct cec_msg *message, double now);
void cec_device_receive(struct cec_device *device, const struct cec_msg *message, double now);

static inline bool cec_device_is_waking(const struct cec_device *device)
{
    return device->task == TASK_WAKE || device->task == TASK_TAKE_OVER;
}

/* Whether it is known that nobody can see our picture. */
static inline bool cec_device_is_hidden(const struct cec_device *device)
{
    return (device->is_in_standby || device->input == INPUT_OTHER) &&
           device->task != TASK_TAKE_OVER;
}

static inline bool cec_device_may_be_shown(const struct cec_device *device)
{
    return device->input == INPUT_OURS || device->input == INPUT_ASSUMED_OURS;
}
