#include "cec/device.h"

#include <linux/cec-funcs.h>

enum { MOST_POWER_QUERIES = 2, UNREPORTED = -1 };

static const double ANSWER_SECONDS = 2;    /* the specification allows one second */
static const double GIVE_UP_SECONDS = 60;  /* after a power cut, a TV may start later than the Pi */
static const double SETTLING_SECONDS = 10; /* how long a TV takes to start or to stop */
/* Not every TV tells the bus when it is switched on or off. */
static const double STANDBY_POLL_SECONDS = 5;
static const double POLL_SECONDS = 30;
static const double KEY_REPEAT_SECONDS = 0.55; /* a key that is held comes again within this */
static const double STOPPING_SECONDS = 10;     /* a TV sends messages while it enters standby */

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

/* Returns a message in the outbox, for the caller to fill. */
static struct cec_msg *post(struct cec_device *device, int to)
{
    device->outbox_count = MIN(device->outbox_count + 1, CEC_OUTBOX_LIMIT);
    struct cec_msg *message = &device->outbox[device->outbox_count - 1];
    cec_msg_init(message, device->logical < 0 ? CEC_LOG_ADDR_UNREGISTERED : device->logical, to);
    return message;
}

/* Some TVs pass on their remote's keys only to a device whose menu is active. */
static void claim_input(struct cec_device *device)
{
    device->input = INPUT_OURS;
    device->is_in_standby = false;
    cec_msg_active_source(post(device, CEC_LOG_ADDR_BROADCAST), device->physical);
    cec_msg_menu_status(post(device, CEC_LOG_ADDR_TV), CEC_OP_MENU_STATE_ACTIVATED);
}

static void await(struct cec_device *device, enum cec_step step, double until)
{
    device->step = step;
    device->due = until;
}

static void start(struct cec_device *device, enum cec_task task, double now)
{
    device->task = task;
    device->power_queries = 0;
    device->has_woken_tv = false;
    device->gives_up_at = now + GIVE_UP_SECONDS;
    await(device, STEP_NOTHING, now);
}

static void end(struct cec_device *device, double now)
{
    start(device, TASK_NONE, now);
    double wait = device->is_in_standby ? STANDBY_POLL_SECONDS : POLL_SECONDS;
    device->due = device->is_lit ? now + wait : INFINITY;
}

/* If the screen comes on because the TV has selected our input, the TV is not woken. Some TVs
 * select an input by themselves in the night, and stay dark. */
void cec_device_begin(struct cec_device *device, enum cec_task task, double now)
{
    bool is_selected = now < device->selected_at + ANSWER_SECONDS;
    start(device, task == TASK_WAKE && is_selected ? TASK_QUERY : task, now);
    if (task == TASK_QUERY)
        return;
    device->is_lit = task != TASK_STANDBY;
    device->is_in_standby &= !device->is_lit;
    device->is_answered = false;
    if (task == TASK_TAKE_OVER)
        device->input = INPUT_ASSUMED_OURS;
}

/* Nothing is received without an address, so the known state of the TV is reset. */
void cec_device_set_address(struct cec_device *device, uint16_t physical, int logical, double now)
{
    logical = physical == CEC_PHYS_ADDR_INVALID ? CEC_NO_ADDRESS : logical;
    if (physical == device->physical && logical == device->logical)
        return;
    device->physical = physical;
    device->logical = logical;
    device->input = cec_device_may_be_shown(device) ? INPUT_ASSUMED_OURS : INPUT_ASSUMED_OTHER;
    device->tv_power = TV_POWER_UNKNOWN;
    device->is_in_standby = false;
    device->power_queries = 0;
    if (device->task == TASK_NONE)
        start(device, TASK_QUERY, now);
    await(device, STEP_NOTHING, now);
}

static void ask_power(struct cec_device *device, enum cec_step step, double now)
{
    cec_msg_give_device_power_status(post(device, CEC_LOG_ADDR_TV), true);
    device->power_queries++;
    device->reported_power = UNREPORTED;
    await(device, step, now + ANSWER_SECONDS);
}

static void ask_source(struct cec_device *device, double now)
{
    cec_msg_request_active_source(post(device, CEC_LOG_ADDR_BROADCAST), false);
    await(device, STEP_ASKED_SOURCE, now + ANSWER_SECONDS);
}

static void send_view_on(struct cec_device *device, double now)
{
    cec_msg_image_view_on(post(device, CEC_LOG_ADDR_TV));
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
    else if (is_wake && device->reported_power == UNREPORTED &&
             device->power_queries < MOST_POWER_QUERIES)
        ask_power(device, STEP_ASKED_POWER, now);
    else if (is_wake || (device->task == TASK_QUERY && device->tv_power != TV_POWER_STANDBY))
        ask_source(device, now);
    else
        end(device, now);
}

/* A TV that is on must report its power status, so one that has not is in deep standby. */
static void after_asking_source(struct cec_device *device, double now)
{
    bool was_asleep = device->reported_power == UNREPORTED || device->has_woken_tv;
    if (device->task == TASK_WAKE && was_asleep && device->input != INPUT_OTHER) {
        send_view_on(device, now);
    } else if (device->task == TASK_STANDBY && cec_device_may_be_shown(device)) {
        cec_msg_standby(post(device, CEC_LOG_ADDR_TV));
        await(device, STEP_STANDBY, now + ANSWER_SECONDS);
    } else {
        end(device, now);
    }
}

/* A TV that is still starting may miss Active Source, or select its last input, so the claim is
 * repeated until the TV is on.
 */
static void after_asking_if_awake(struct cec_device *device, double now)
{
    claim_input(device);
    if (device->reported_power == UNREPORTED || device->reported_power == CEC_OP_POWER_STATUS_ON)
        end(device, now);
    else
        await(device, STEP_NOTHING, now + ANSWER_SECONDS);
}

/* A TV that has dropped hotplug still accepts Image View On, which switches no input. */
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
        device->input = INPUT_ASSUMED_OTHER;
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

static uint16_t address_at(const struct cec_msg *message, int place)
{
    return message->msg[place] << 8 | message->msg[place + 1];
}

/* Whether it is a switch, such as an AV receiver, between us and the TV. */
static bool is_upstream(uint16_t other, uint16_t own)
{
    for (uint16_t mask = 0xf000; mask != 0xffff; mask |= mask >> 4)
        if (other == (own & mask))
            return true;
    return false;
}

static bool is_stopping(const struct cec_device *device, double now)
{
    return !device->is_lit &&
           (device->step == STEP_STANDBY || now < device->stood_by_at + STOPPING_SECONDS);
}

static void note_selected(struct cec_device *device, double now)
{
    device->is_in_standby = false;
    if (device->is_lit || is_stopping(device, now))
        return;
    device->selected_at = now;
    device->key = REMOTE_WAKE;
}

static void follow_route(struct cec_device *device, uint16_t address, double now)
{
    if (address != device->physical) {
        device->input = is_upstream(address, device->physical) ? INPUT_ASSUMED_OTHER : INPUT_OTHER;
    } else if (!is_stopping(device, now)) {
        claim_input(device);
        note_selected(device, now);
    }
}

/* The TV may show any input when it is next switched on. */
static void note_standby(struct cec_device *device, double now)
{
    if (cec_device_is_waking(device))
        return;
    device->is_in_standby = true;
    device->input = INPUT_ASSUMED_OTHER;
    if (device->task == TASK_NONE && device->step == STEP_NOTHING && device->is_lit)
        device->due = fmin(device->due, now + STOPPING_SECONDS);
}

static void stand_by(struct cec_device *device, double now)
{
    if (device->input == INPUT_OURS && !cec_device_is_waking(device))
        cec_msg_inactive_source(post(device, CEC_LOG_ADDR_TV), device->physical);
    note_standby(device, now);
}

static void note_power(struct cec_device *device, int status, double now)
{
    bool is_on = status == CEC_OP_POWER_STATUS_ON || status == CEC_OP_POWER_STATUS_TO_ON;
    if (!is_on)
        note_standby(device, now);
    if (is_on && device->tv_power == TV_POWER_STANDBY) {
        device->is_in_standby = false;
        if (device->task == TASK_NONE)
            cec_device_begin(device, TASK_QUERY, now);
    }
    device->tv_power = is_on ? TV_POWER_ON : TV_POWER_STANDBY;
    device->reported_power = status;
    if (device->step == STEP_ASKED_POWER || device->step == STEP_ASKED_IF_AWAKE)
        device->due = now;
}

/* A TV sends its remote's keys to the device that it shows, but not every TV to that one alone. */
static void press(struct cec_device *device, int key, double now)
{
    bool is_repeat = key == device->held_key && now < device->held_at + KEY_REPEAT_SECONDS;
    bool is_on = device->is_lit && !device->is_in_standby;
    enum remote_key meaning = remote_key_of(key);
    device->held_key = key;
    device->held_at = now;
    if (is_repeat && meaning != REMOTE_BRIGHTER && meaning != REMOTE_DIMMER)
        return;
    if (key == CEC_OP_UI_CMD_POWER_OFF_FUNCTION ||
        (key == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION && is_on)) {
        stand_by(device, now);
    } else if (key == CEC_OP_UI_CMD_POWER_ON_FUNCTION || key == CEC_OP_UI_CMD_POWER ||
               key == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION) {
        note_selected(device, now);
    } else if (meaning != REMOTE_NONE && device->input != INPUT_OTHER) {
        device->input = INPUT_OURS;
        device->key = is_on ? meaning : REMOTE_NONE;
        note_selected(device, now);
    }
}

static void receive_broadcast(struct cec_device *device, const struct cec_msg *message, double now)
{
    int opcode = cec_msg_opcode(message);
    if (opcode == CEC_MSG_ACTIVE_SOURCE && message->len >= 4) {
        device->input = address_at(message, 2) == device->physical ? INPUT_OURS : INPUT_OTHER;
    } else if (opcode == CEC_MSG_ROUTING_CHANGE && message->len >= 6) {
        follow_route(device, address_at(message, 4), now);
    } else if ((opcode == CEC_MSG_SET_STREAM_PATH || opcode == CEC_MSG_ROUTING_INFORMATION) &&
               message->len >= 4) {
        follow_route(device, address_at(message, 2), now);
    } else if (opcode == CEC_MSG_REQUEST_ACTIVE_SOURCE) {
        if (device->input == INPUT_OURS && device->is_lit)
            claim_input(device);
    } else if (opcode == CEC_MSG_STANDBY) {
        device->tv_power = TV_POWER_STANDBY;
        note_standby(device, now);
    }
}

/* These messages are replies, so they get no reply. */
static bool needs_no_answer(int opcode)
{
    return opcode == CEC_MSG_FEATURE_ABORT || opcode == CEC_MSG_REPORT_POWER_STATUS ||
           opcode == CEC_MSG_CEC_VERSION || opcode == CEC_MSG_SET_OSD_NAME ||
           opcode == CEC_MSG_MENU_STATUS;
}

static void receive_directed(struct cec_device *device, const struct cec_msg *message, double now)
{
    int opcode = cec_msg_opcode(message);
    int sender = cec_msg_initiator(message);
    if (opcode == CEC_MSG_STANDBY) {
        stand_by(device, now);
    } else if (sender == CEC_LOG_ADDR_UNREGISTERED || needs_no_answer(opcode)) {
        return;
    } else if (opcode == CEC_MSG_USER_CONTROL_PRESSED) {
        if (message->len >= 3)
            press(device, message->msg[2], now);
    } else if (opcode == CEC_MSG_USER_CONTROL_RELEASED) {
        device->held_key = -1;
    } else if (opcode == CEC_MSG_GIVE_DEVICE_POWER_STATUS) {
        cec_msg_report_power_status(post(device, sender), device->is_lit && !device->is_in_standby
                                                              ? CEC_OP_POWER_STATUS_ON
                                                              : CEC_OP_POWER_STATUS_STANDBY);
    } else if (opcode == CEC_MSG_MENU_REQUEST) {
        cec_msg_menu_status(post(device, sender), CEC_OP_MENU_STATE_ACTIVATED);
    } else {
        cec_msg_feature_abort(post(device, sender), opcode, CEC_OP_ABORT_UNRECOGNIZED_OP);
    }
}

/* The kernel itself answers the questions about our name, addresses, vendor and version. */
void cec_device_receive(struct cec_device *device, const struct cec_msg *message, double now)
{
    if (message->len < 2 || device->logical < 0)
        return;
    bool is_from_tv = cec_msg_initiator(message) == CEC_LOG_ADDR_TV;
    device->is_answered |= is_from_tv;
    if (is_from_tv && cec_msg_opcode(message) == CEC_MSG_REPORT_POWER_STATUS && message->len >= 3)
        note_power(device, message->msg[2], now);
    else if (cec_msg_is_broadcast(message))
        receive_broadcast(device, message, now);
    else
        receive_directed(device, message, now);
}
