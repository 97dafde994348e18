#include "cec/device.h"

#include <linux/cec-funcs.h>

enum { MOST_ASKS = 2, UNREPORTED = -1 };

static const double ANSWER_SECONDS = 2;    /* the specification allows one */
static const double GIVE_UP_SECONDS = 60;  /* after a power cut, a TV may start later than the Pi */
static const double SETTLING_SECONDS = 10; /* a TV takes so long to start, or to stop */
/* Not every TV tells the bus when it is switched on or off. */
static const double RESTING_POLL_SECONDS = 5;
static const double POLL_SECONDS = 30;

void cec_device_init(struct cec_device *device, enum tv_input input)
{
    *device = (struct cec_device){.physical = CEC_PHYS_ADDR_INVALID,
                                  .logical = CEC_NO_ADDRESS,
                                  .input = input,
                                  .due = INFINITY,
                                  .stood_by_at = -INFINITY,
                                  .selected_at = -INFINITY,
                                  .held_key = -1};
}

struct cec_msg *cec_device_post(struct cec_device *device, int to)
{
    device->outbox_count = MIN(device->outbox_count + 1, CEC_OUTBOX_LIMIT);
    struct cec_msg *message = &device->outbox[device->outbox_count - 1];
    cec_msg_init(message, device->logical < 0 ? CEC_LOG_ADDR_UNREGISTERED : device->logical, to);
    return message;
}

/* Some TVs pass on their remote's keys only to a device whose menu is active. */
void cec_device_claim_input(struct cec_device *device)
{
    device->input = INPUT_OURS;
    device->is_resting = false;
    cec_msg_active_source(cec_device_post(device, CEC_LOG_ADDR_BROADCAST), device->physical);
    cec_msg_menu_status(cec_device_post(device, CEC_LOG_ADDR_TV), CEC_OP_MENU_STATE_ACTIVATED);
}

static void await(struct cec_device *device, enum cec_step step, double until)
{
    device->step = step;
    device->due = until;
}

static void start(struct cec_device *device, enum cec_task task, double now)
{
    device->task = task;
    device->asks = 0;
    device->has_woken_tv = false;
    device->gives_up_at = now + GIVE_UP_SECONDS;
    await(device, STEP_NOTHING, now);
}

static void end(struct cec_device *device, double now)
{
    start(device, TASK_NONE, now);
    double wait = device->is_resting ? RESTING_POLL_SECONDS : POLL_SECONDS;
    device->due = device->is_lit ? now + wait : INFINITY;
}

/* If we come on because the TV has turned to us, then it needs no waking. Some do that by
 * themselves in the night, and stay dark. */
void cec_device_begin(struct cec_device *device, enum cec_task task, double now)
{
    bool is_selected = now < device->selected_at + ANSWER_SECONDS;
    start(device, task == TASK_WAKE && is_selected ? TASK_LOOK : task, now);
    if (task == TASK_LOOK)
        return;
    device->is_lit = task != TASK_STANDBY;
    device->is_resting &= !device->is_lit;
    device->is_answered = false;
    if (task == TASK_TAKE_OVER)
        device->input = INPUT_UNHEARD;
}

/* Without an address we hear nothing, so what we knew no longer holds. */
void cec_device_set_address(struct cec_device *device, uint16_t physical, int logical, double now)
{
    logical = physical == CEC_PHYS_ADDR_INVALID ? CEC_NO_ADDRESS : logical;
    if (physical == device->physical && logical == device->logical)
        return;
    device->physical = physical;
    device->logical = logical;
    device->input = cec_device_may_be_shown(device) ? INPUT_UNHEARD : INPUT_DOUBTFUL;
    device->tv_power = TV_POWER_UNKNOWN;
    device->is_resting = false;
    device->asks = 0;
    if (device->task == TASK_NONE)
        start(device, TASK_LOOK, now);
    await(device, STEP_NOTHING, now);
}

static void ask_power(struct cec_device *device, enum cec_step step, double now)
{
    cec_msg_give_device_power_status(cec_device_post(device, CEC_LOG_ADDR_TV), true);
    device->asks++;
    device->reported_power = UNREPORTED;
    await(device, step, now + ANSWER_SECONDS);
}

static void ask_source(struct cec_device *device, double now)
{
    cec_msg_request_active_source(cec_device_post(device, CEC_LOG_ADDR_BROADCAST), false);
    await(device, STEP_ASKED_SOURCE, now + ANSWER_SECONDS);
}

static void send_view_on(struct cec_device *device, double now)
{
    cec_msg_image_view_on(cec_device_post(device, CEC_LOG_ADDR_TV));
    await(device, STEP_VIEW_ON, now + ANSWER_SECONDS);
}

/* A TV that is starting was woken by somebody else, unless it was by us. One that we have just put
 * in standby may still say that it is on. */
static bool is_ours_to_wake(const struct cec_device *device, double now)
{
    return device->reported_power == CEC_OP_POWER_STATUS_STANDBY ||
           device->reported_power == CEC_OP_POWER_STATUS_TO_STANDBY ||
           (device->reported_power == CEC_OP_POWER_STATUS_TO_ON && device->has_woken_tv) ||
           (now < device->stood_by_at + SETTLING_SECONDS && device->input != INPUT_OTHER);
}

static void after_asking_power(struct cec_device *device, double now)
{
    bool is_wake = device->task == TASK_WAKE;
    if (is_wake && is_ours_to_wake(device, now))
        send_view_on(device, now);
    else if (is_wake && device->reported_power == UNREPORTED && device->asks < MOST_ASKS)
        ask_power(device, STEP_ASKED_POWER, now);
    else if (is_wake || (device->task == TASK_LOOK && device->tv_power != TV_POWER_STANDBY))
        ask_source(device, now);
    else
        end(device, now);
}

/* A TV that is on has to say so, and so one that is silent is deep in standby. */
static void after_asking_source(struct cec_device *device, double now)
{
    bool was_asleep = device->reported_power == UNREPORTED || device->has_woken_tv;
    if (device->task == TASK_WAKE && was_asleep && device->input != INPUT_OTHER) {
        send_view_on(device, now);
    } else if (device->task == TASK_STANDBY && cec_device_may_be_shown(device)) {
        cec_msg_standby(cec_device_post(device, CEC_LOG_ADDR_TV));
        await(device, STEP_STANDBY, now + ANSWER_SECONDS);
    } else {
        end(device, now);
    }
}

/* A TV that is still starting may miss this, or turn to its last input, so it is then said again.
 */
static void after_asking_if_awake(struct cec_device *device, double now)
{
    cec_device_claim_input(device);
    if (device->reported_power == UNREPORTED || device->reported_power == CEC_OP_POWER_STATUS_ON)
        end(device, now);
    else
        await(device, STEP_NOTHING, now + ANSWER_SECONDS);
}

/* A TV that has dropped hotplug still listens for the call to wake, which switches no input. */
static void advance_without_address(struct cec_device *device, double now)
{
    if (cec_device_is_waking(device) && device->physical == CEC_PHYS_ADDR_INVALID)
        send_view_on(device, now);
    else
        await(device, STEP_NOTHING, device->task == TASK_NONE ? INFINITY : device->gives_up_at);
}

static void take_first_step(struct cec_device *device, double now)
{
    if (device->task == TASK_TAKE_OVER)
        send_view_on(device, now);
    else if (device->task != TASK_STANDBY)
        ask_power(device, STEP_ASKED_POWER, now);
    else if (cec_device_may_be_shown(device))
        ask_source(device, now);
    else
        end(device, now);
}

void cec_device_advance(struct cec_device *device, double now)
{
    if (now < device->due)
        return;
    if (device->task != TASK_NONE && now >= device->gives_up_at)
        end(device, now);
    else if (device->logical < 0)
        advance_without_address(device, now);
    else if (device->step == STEP_ASKED_POWER)
        after_asking_power(device, now);
    else if (device->step == STEP_ASKED_SOURCE)
        after_asking_source(device, now);
    else if (device->step == STEP_ASKED_IF_AWAKE)
        after_asking_if_awake(device, now);
    else /* or what was sent has not been acknowledged, and the task starts over */
        take_first_step(device, now);
}

void cec_device_sent(struct cec_device *device, const struct cec_msg *message, double now)
{
    if (cec_msg_destination(message) != CEC_LOG_ADDR_TV)
        return;
    device->is_answered = true;
    if (device->step == STEP_STANDBY && cec_msg_opcode(message) == CEC_MSG_STANDBY) {
        device->stood_by_at = now;
        device->tv_power = TV_POWER_STANDBY;
        device->input = INPUT_DOUBTFUL;
        end(device, now);
    } else if (device->step == STEP_VIEW_ON && cec_msg_opcode(message) == CEC_MSG_IMAGE_VIEW_ON) {
        device->has_woken_tv = true;
        if (device->logical < 0) {
            await(device, STEP_NOTHING, now + SETTLING_SECONDS);
            return;
        }
        device->task = TASK_TAKE_OVER;
        device->input = INPUT_OURS;
        ask_power(device, STEP_ASKED_IF_AWAKE, now);
    }
}
