/* The playback device, in a living room that is made up: a TV, and a film player on another input.
 */
#include "cec/device.h"

#include <linux/cec-funcs.h>
#include <stdlib.h>

#include "unit.h"

enum { US = 0x1000, FILM = 0x2000, APPS = 0, OUR_ADDRESS = 4, FILM_ADDRESS = 8, NOTHING = -1 };

struct room {
    struct cec_device device;
    double now;

    bool is_on;
    int showing;
    double ready_at;      /* until then it is starting, and ends by turning to its last input */
    double start_seconds; /* that that takes */
    bool is_starting;
    bool drops_hotplug;    /* in standby */
    bool is_mute_when_off; /* it acknowledges, but does not answer */
    bool film_answers;     /* when it is asked who the active source is */

    int last_answer[3]; /* to the TV or the film player: opcode and operands */
    int keys[REMOTE_WAKE + 1];
};

static void hear(struct room *room, int from, int to, int length, const uint8_t *bytes)
{
    struct cec_msg message;
    cec_msg_init(&message, from, to);
    memcpy(message.msg + 1, bytes, length);
    message.len += length;
    cec_device_receive(&room->device, &message, room->now);
    room->keys[room->device.key]++;
    room->device.key = REMOTE_NONE;
}

#define SAY(room, from, to, ...)                                                                   \
    hear(room, from, to, sizeof((uint8_t[]){__VA_ARGS__}), (uint8_t[]){__VA_ARGS__})
#define TV_SAYS(room, ...) SAY(room, CEC_LOG_ADDR_TV, OUR_ADDRESS, __VA_ARGS__)
#define TV_TELLS_ALL(room, ...) SAY(room, CEC_LOG_ADDR_TV, CEC_LOG_ADDR_BROADCAST, __VA_ARGS__)

static void announce_film(struct room *room)
{
    SAY(room, FILM_ADDRESS, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ACTIVE_SOURCE, FILM >> 8, 0);
}

static void deliver(struct room *room, const struct cec_msg *message)
{
    int opcode = cec_msg_opcode(message);
    cec_device_sent(&room->device, message, room->now);
    if (opcode == CEC_MSG_GIVE_DEVICE_POWER_STATUS) {
        int status = room->is_starting ? CEC_OP_POWER_STATUS_TO_ON : CEC_OP_POWER_STATUS_ON;
        if (room->is_on || !room->is_mute_when_off)
            TV_SAYS(room, CEC_MSG_REPORT_POWER_STATUS,
                    room->is_on ? status : CEC_OP_POWER_STATUS_STANDBY);
    } else if (opcode == CEC_MSG_IMAGE_VIEW_ON && !room->is_on) {
        room->is_on = room->is_starting = true;
        room->ready_at = room->now + room->start_seconds;
    } else if (opcode == CEC_MSG_STANDBY) {
        room->is_on = room->is_starting = false;
    } else if (opcode == CEC_MSG_ACTIVE_SOURCE && room->is_on && !room->is_starting) {
        room->showing = US;
    } else if (opcode == CEC_MSG_REQUEST_ACTIVE_SOURCE && room->showing == FILM &&
               room->film_answers) {
        announce_film(room);
    }
    for (int i = 0; i < COUNT(room->last_answer); i++)
        room->last_answer[i] = i + 1 < (int)message->len ? message->msg[i + 1] : NOTHING;
}

static void pass(struct room *room, double seconds)
{
    struct cec_device *device = &room->device;
    for (int step = 0; step < 10 * seconds; step++) {
        room->now += 0.1;
        if (room->is_starting && room->now >= room->ready_at) {
            room->is_starting = false;
            TV_TELLS_ALL(room, CEC_MSG_SET_STREAM_PATH, room->showing >> 8, 0);
        }
        bool is_plugged = room->is_on || !room->drops_hotplug;
        cec_device_set_address(device, is_plugged ? US : CEC_PHYS_ADDR_INVALID, OUR_ADDRESS,
                               room->now);
        cec_device_advance(device, room->now);
        while (device->outbox_count) {
            struct cec_msg message = device->outbox[0];
            memmove(device->outbox, device->outbox + 1, --device->outbox_count * sizeof message);
            deliver(room, &message);
        }
    }
}

static void order(struct room *room, enum cec_task task)
{
    cec_device_begin(&room->device, task, room->now);
    pass(room, 70);
}

static void start(struct room *room, enum tv_input remembered, enum cec_task task)
{
    cec_device_init(&room->device, remembered);
    order(room, task);
}

static void choose_input(struct room *room, int input)
{
    TV_TELLS_ALL(room, CEC_MSG_ROUTING_CHANGE, room->showing >> 8, 0, input >> 8, 0);
    room->is_on = true;
    room->showing = input;
    pass(room, 1);
}

static void a_tv_of_its_own_is_woken_and_put_in_standby_day_after_day(void **state)
{
    for (int habits = 0; habits < 8; habits++) {
        struct room room = {.showing = FILM,
                            .drops_hotplug = habits & 1,
                            .is_mute_when_off = habits & 2,
                            .start_seconds = habits & 4 ? 15 : 1};
        start(&room, INPUT_ASSUMED_OURS, TASK_WAKE);
        for (int day = 0; day < 3; day++) {
            if (!room.is_on || room.showing != US || cec_device_is_hidden(&room.device))
                fail_msg("a TV of habits %d does not show us on day %d", habits, day);
            order(&room, TASK_STANDBY);
            assert_false(room.is_on);
            order(&room, TASK_WAKE);
        }
    }
}

static void a_film_is_never_cut_short_unless_the_owner_asks(void **state)
{
    for (int answers = 0; answers < 2; answers++) {
        struct room room = {.film_answers = answers};
        start(&room, INPUT_ASSUMED_OURS, TASK_WAKE);
        choose_input(&room, FILM);
        assert_true(cec_device_is_hidden(&room.device));
        order(&room, TASK_STANDBY);
        order(&room, TASK_WAKE);
        start(&room, INPUT_ASSUMED_OTHER, TASK_WAKE);
        assert_int_equal(cec_device_is_hidden(&room.device), answers);
        start(&room, INPUT_ASSUMED_OTHER, TASK_STANDBY);
        assert_true(room.is_on && room.showing == FILM);
        order(&room, TASK_TAKE_OVER);
        assert_true(room.showing == US && !cec_device_is_hidden(&room.device));
    }
}

static void a_film_that_began_before_us_is_asked_after(void **state)
{
    static const enum cec_task tasks[] = {TASK_WAKE, TASK_STANDBY};
    for (int i = 0; i < COUNT(tasks); i++) {
        struct room room = {.is_on = true, .showing = FILM, .film_answers = true};
        start(&room, INPUT_ASSUMED_OURS, tasks[i]);
        assert_true(room.is_on && room.showing == FILM && cec_device_is_hidden(&room.device));
    }
}

static void a_tv_that_was_switched_on_without_a_word_is_left_alone(void **state)
{
    struct room room = {0};
    start(&room, INPUT_ASSUMED_OURS, TASK_WAKE);
    room.is_on = false;
    pass(&room, 40);
    assert_true(cec_device_is_hidden(&room.device));
    room.is_on = true;
    room.showing = APPS;
    pass(&room, 10);
    assert_false(cec_device_is_hidden(&room.device)); /* for all that we know, it shows us */
    order(&room, TASK_STANDBY);
    order(&room, TASK_WAKE);
    assert_true(room.is_on && room.showing == APPS);
}

static void turning_to_us_at_night_asks_for_the_picture_but_wakes_no_tv(void **state)
{
    struct room room = {0};
    start(&room, INPUT_ASSUMED_OURS, TASK_STANDBY);
    TV_TELLS_ALL(&room, CEC_MSG_SET_STREAM_PATH, US >> 8, 0);
    assert_int_equal(room.keys[REMOTE_WAKE], 1);
    order(&room, TASK_WAKE);
    assert_true(!room.is_on && cec_device_is_hidden(&room.device));
}

static void a_receiver_on_the_way_to_us_is_not_another_input(void **state)
{
    struct room room = {0};
    cec_device_init(&room.device, INPUT_ASSUMED_OURS);
    cec_device_set_address(&room.device, 0x1200, OUR_ADDRESS, 0);
    TV_TELLS_ALL(&room, CEC_MSG_ROUTING_CHANGE, 0x20, 0, 0x10, 0);
    assert_int_equal(room.device.input, INPUT_ASSUMED_OTHER);
    SAY(&room, 5, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ROUTING_INFORMATION, 0x13, 0);
    assert_int_equal(room.device.input, INPUT_OTHER);
    SAY(&room, 5, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ROUTING_CHANGE, 0x13, 0, 0x12, 0);
    assert_int_equal(room.device.input, INPUT_OURS);
    TV_TELLS_ALL(&room, CEC_MSG_SET_STREAM_PATH, 0, 0);
    assert_int_equal(room.device.input, INPUT_OTHER);
}

static void assert_answer(struct room *room, int opcode, int operand)
{
    room->last_answer[0] = room->last_answer[1] = NOTHING;
    pass(room, 0.1);
    assert_int_equal(room->last_answer[0], opcode);
    assert_int_equal(room->last_answer[1], operand);
}

/* Our vendor id can prompt a TV to give its own, and to try its maker's commands. These are LG's.
 */
static void a_makers_own_messages_wake_nothing_and_take_no_input(void **state)
{
    struct room room = {.showing = FILM};
    start(&room, INPUT_ASSUMED_OTHER, TASK_STANDBY);
    TV_TELLS_ALL(&room, CEC_MSG_DEVICE_VENDOR_ID, 0x00, 0xe0, 0x91);
    assert_answer(&room, NOTHING, NOTHING);
    TV_SAYS(&room, CEC_MSG_VENDOR_COMMAND, 0x01);
    assert_answer(&room, CEC_MSG_FEATURE_ABORT, CEC_MSG_VENDOR_COMMAND);
    pass(&room, 70);
    assert_false(room.is_on);
    assert_false(cec_device_may_be_shown(&room.device));
    assert_int_equal(room.keys[REMOTE_WAKE], 0);
}

static void it_answers_as_a_playback_device(void **state)
{
    struct room room = {0};
    start(&room, INPUT_ASSUMED_OURS, TASK_WAKE);
    TV_SAYS(&room, CEC_MSG_GIVE_DEVICE_POWER_STATUS);
    assert_answer(&room, CEC_MSG_REPORT_POWER_STATUS, CEC_OP_POWER_STATUS_ON);
    TV_SAYS(&room, CEC_MSG_RECORD_OFF);
    assert_answer(&room, CEC_MSG_FEATURE_ABORT, CEC_MSG_RECORD_OFF);
    TV_SAYS(&room, CEC_MSG_FEATURE_ABORT, CEC_MSG_MENU_STATUS, 0);
    TV_TELLS_ALL(&room, CEC_MSG_RECORD_OFF);
    assert_answer(&room, NOTHING, NOTHING);
    TV_SAYS(&room, CEC_MSG_STANDBY);
    assert_answer(&room, CEC_MSG_INACTIVE_SOURCE, US >> 8);
    TV_TELLS_ALL(&room, CEC_MSG_REQUEST_ACTIVE_SOURCE);
    assert_answer(&room, NOTHING, NOTHING);
    TV_SAYS(&room, CEC_MSG_GIVE_DEVICE_POWER_STATUS);
    assert_answer(&room, CEC_MSG_REPORT_POWER_STATUS, CEC_OP_POWER_STATUS_STANDBY);
}

static void only_up_and_down_repeat_while_they_are_held(void **state)
{
    static const uint8_t keys[] = {CEC_OP_UI_CMD_SELECT, CEC_OP_UI_CMD_RIGHT, CEC_OP_UI_CMD_UP};
    struct room room = {0};
    start(&room, INPUT_ASSUMED_OURS, TASK_WAKE);
    for (int i = 0; i < 3 * COUNT(keys); i++) {
        TV_SAYS(&room, CEC_MSG_USER_CONTROL_PRESSED, keys[i / 3]);
        pass(&room, 0.4);
    }
    assert_true(room.keys[REMOTE_OK] == 1 && room.keys[REMOTE_NEXT] == 1);
    assert_int_equal(room.keys[REMOTE_BRIGHTER], 3);
    for (int i = 0; i < 2; i++) {
        TV_SAYS(&room, CEC_MSG_USER_CONTROL_PRESSED, CEC_OP_UI_CMD_LEFT);
        TV_SAYS(&room, CEC_MSG_USER_CONTROL_RELEASED);
    }
    choose_input(&room, FILM);
    TV_SAYS(&room, CEC_MSG_USER_CONTROL_PRESSED, CEC_OP_UI_CMD_LEFT);
    assert_int_equal(room.keys[REMOTE_PREVIOUS], 2);
}

/* The household and the schedule act at random, and the TV says whenever it changes its input. */
static void whatever_happens_what_people_watch_stays_on(void **state)
{
    unsigned short seed[3] = {1, 4, 1};
    int watched = 0;
    for (int round = 0; round < 200; round++) {
        struct room room = {
            .film_answers = round & 1, .drops_hotplug = round & 2, .start_seconds = 3};
        start(&room, INPUT_ASSUMED_OURS, TASK_WAKE);
        for (int step = 0; step < 12; step++) {
            static const int inputs[] = {US, FILM, APPS};
            int kind = (int)(nrand48(seed) % 7);
            int before = room.is_on && room.showing != US ? room.showing : NOTHING;
            enum cec_task task = nrand48(seed) % 2 ? TASK_WAKE : TASK_STANDBY;
            if (kind < COUNT(inputs)) {
                room.is_on = true;
                pass(&room, 1);
                choose_input(&room, inputs[kind]);
            } else if (kind == 3) {
                TV_TELLS_ALL(&room, CEC_MSG_STANDBY);
                room.is_on = false;
                pass(&room, 1);
            } else {
                if (kind == 4)
                    cec_device_init(&room.device, cec_device_may_be_shown(&room.device)
                                                      ? INPUT_ASSUMED_OURS
                                                      : INPUT_ASSUMED_OTHER);
                order(&room, task);
                assert_true(before == NOTHING || (room.is_on && room.showing == before));
                watched += before != NOTHING;
            }
        }
    }
    assert_true(watched > 200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tv_of_its_own_is_woken_and_put_in_standby_day_after_day),
        cmocka_unit_test(a_film_is_never_cut_short_unless_the_owner_asks),
        cmocka_unit_test(a_film_that_began_before_us_is_asked_after),
        cmocka_unit_test(a_tv_that_was_switched_on_without_a_word_is_left_alone),
        cmocka_unit_test(turning_to_us_at_night_asks_for_the_picture_but_wakes_no_tv),
        cmocka_unit_test(a_receiver_on_the_way_to_us_is_not_another_input),
        cmocka_unit_test(a_makers_own_messages_wake_nothing_and_take_no_input),
        cmocka_unit_test(it_answers_as_a_playback_device),
        cmocka_unit_test(only_up_and_down_repeat_while_they_are_held),
        cmocka_unit_test(whatever_happens_what_people_watch_stays_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
