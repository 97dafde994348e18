/* The kernel itself answers the questions about our name, addresses, vendor and version. */
#include "cec/device.h"

#include <linux/cec-funcs.h>

static const double KEY_REPEAT_SECONDS = 0.55; /* a key that is held comes again within this */
static const double STOPPING_SECONDS = 10;     /* a TV that is going to standby talks as it goes */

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

static void come_on(struct cec_device *device, double now)
{
    device->is_resting = false;
    if (device->is_lit || is_stopping(device, now))
        return;
    device->selected_at = now;
    device->key = REMOTE_WAKE;
}

static void follow_route(struct cec_device *device, uint16_t address, double now)
{
    if (address != device->physical) {
        device->input = is_upstream(address, device->physical) ? INPUT_DOUBTFUL : INPUT_OTHER;
    } else if (!is_stopping(device, now)) {
        cec_device_claim_input(device);
        come_on(device, now);
    }
}

/* Whoever switches the TV on again may be after anything. */
static void rest(struct cec_device *device, double now)
{
    if (cec_device_is_waking(device))
        return;
    device->is_resting = true;
    device->input = INPUT_DOUBTFUL;
    if (device->task == TASK_NONE && device->step == STEP_NOTHING && device->is_lit)
        device->due = fmin(device->due, now + STOPPING_SECONDS);
}

static void stand_by(struct cec_device *device, double now)
{
    if (device->input == INPUT_OURS && !cec_device_is_waking(device))
        cec_msg_inactive_source(cec_device_post(device, CEC_LOG_ADDR_TV), device->physical);
    rest(device, now);
}

static void note_power(struct cec_device *device, int status, double now)
{
    bool is_on = status == CEC_OP_POWER_STATUS_ON || status == CEC_OP_POWER_STATUS_TO_ON;
    if (!is_on)
        rest(device, now);
    if (is_on && device->tv_power == TV_POWER_STANDBY) {
        device->is_resting = false;
        if (device->task == TASK_NONE)
            cec_device_begin(device, TASK_LOOK, now);
    }
    device->tv_power = is_on ? TV_POWER_ON : TV_POWER_STANDBY;
    device->reported_power = status;
    if (device->step == STEP_ASKED_POWER || device->step == STEP_ASKED_IF_AWAKE)
        device->due = now;
}

static enum remote_key meaning_of(int key)
{
    switch (key) {
    case CEC_OP_UI_CMD_RIGHT:
    case CEC_OP_UI_CMD_SKIP_FORWARD:
        return REMOTE_NEXT;
    case CEC_OP_UI_CMD_LEFT:
    case CEC_OP_UI_CMD_SKIP_BACKWARD:
        return REMOTE_PREVIOUS;
    case CEC_OP_UI_CMD_UP:
        return REMOTE_BRIGHTER;
    case CEC_OP_UI_CMD_DOWN:
        return REMOTE_DIMMER;
    case CEC_OP_UI_CMD_SELECT:
    case CEC_OP_UI_CMD_ENTER:
    case CEC_OP_UI_CMD_PAUSE:
        return REMOTE_OK;
    case CEC_OP_UI_CMD_PLAY:
        return REMOTE_PLAY;
    default:
        return REMOTE_NONE;
    }
}

/* A TV sends its remote's keys to the device that it shows, but not every TV to that one alone. */
static void press(struct cec_device *device, int key, double now)
{
    bool is_repeat = key == device->held_key && now < device->held_at + KEY_REPEAT_SECONDS;
    bool is_on = device->is_lit && !device->is_resting;
    enum remote_key meaning = meaning_of(key);
    device->held_key = key;
    device->held_at = now;
    if (is_repeat && meaning != REMOTE_BRIGHTER && meaning != REMOTE_DIMMER)
        return;
    if (key == CEC_OP_UI_CMD_POWER_OFF_FUNCTION ||
        (key == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION && is_on)) {
        stand_by(device, now);
    } else if (key == CEC_OP_UI_CMD_POWER_ON_FUNCTION || key == CEC_OP_UI_CMD_POWER ||
               key == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION) {
        come_on(device, now);
    } else if (meaning != REMOTE_NONE && device->input != INPUT_OTHER) {
        device->input = INPUT_OURS;
        device->key = is_on ? meaning : REMOTE_NONE;
        come_on(device, now);
    }
}

static void hear_broadcast(struct cec_device *device, const struct cec_msg *message, double now)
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
            cec_device_claim_input(device);
    } else if (opcode == CEC_MSG_STANDBY) {
        device->tv_power = TV_POWER_STANDBY;
        rest(device, now);
    }
}

/* These are answers, or need none. */
static bool needs_no_answer(int opcode)
{
    return opcode == CEC_MSG_FEATURE_ABORT || opcode == CEC_MSG_REPORT_POWER_STATUS ||
           opcode == CEC_MSG_CEC_VERSION || opcode == CEC_MSG_SET_OSD_NAME ||
           opcode == CEC_MSG_MENU_STATUS;
}

static void hear_directed(struct cec_device *device, const struct cec_msg *message, double now)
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
        cec_msg_report_power_status(cec_device_post(device, sender),
                                    device->is_lit && !device->is_resting
                                        ? CEC_OP_POWER_STATUS_ON
                                        : CEC_OP_POWER_STATUS_STANDBY);
    } else if (opcode == CEC_MSG_MENU_REQUEST) {
        cec_msg_menu_status(cec_device_post(device, sender), CEC_OP_MENU_STATE_ACTIVATED);
    } else {
        cec_msg_feature_abort(cec_device_post(device, sender), opcode,
                              CEC_OP_ABORT_UNRECOGNIZED_OP);
    }
}

void cec_device_hear(struct cec_device *device, const struct cec_msg *message, double now)
{
    if (message->len < 2 || device->logical < 0)
        return;
    bool is_from_tv = cec_msg_initiator(message) == CEC_LOG_ADDR_TV;
    device->is_answered |= is_from_tv;
    if (is_from_tv && cec_msg_opcode(message) == CEC_MSG_REPORT_POWER_STATUS && message->len >= 3)
        note_power(device, message->msg[2], now);
    else if (cec_msg_is_broadcast(message))
        hear_broadcast(device, message, now);
    else
        hear_directed(device, message, now);
}
