#include "system/timer.h"
#include "unit.h"

enum { CROWD = 20 };

struct repeater {
    struct timer timer;
    int rings;
};

static void ring_again(void *context)
{
    struct repeater *repeater = context;
    repeater->rings++;
    timer_set(&repeater->timer, 0);
}

static void a_timer_that_is_set_over_and_over_keeps_its_turn(void **state)
{
    sd_event *loop;
    assert_true(sd_event_new(&loop) >= 0);
    struct repeater crowd[CROWD] = {0};
    for (int i = 0; i < CROWD; i++) {
        timer_init(&crowd[i].timer, loop, PRIORITY_CLIENT, ring_again, &crowd[i]);
        timer_set(&crowd[i].timer, 0);
    }
    for (int turn = 0; turn < 5 * CROWD; turn++) {
        timer_set(&crowd[CROWD - 1].timer, 0);
        assert_int_equal(sd_event_run(loop, 0), 1);
    }
    assert_in_range(crowd[CROWD - 1].rings, 4, 6);
    for (int i = 0; i < CROWD; i++)
        timer_finish(&crowd[i].timer);
    sd_event_unref(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_timer_that_is_set_over_and_over_keeps_its_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
