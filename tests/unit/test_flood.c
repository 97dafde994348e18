#include <stdio.h>

#include "base/flood.h"

#include "unit.h"

enum { DAY = 86400 };

static void a_lasting_fault_is_told_ever_more_seldom_and_counted(void **state)
{
    struct flood_gate gate = {0};
    int told = 0;
    int counted = 0;
    for (int second = 1; second <= DAY; second++) {
        static const char *const story[] = {"drawing on HDMI-A-1", "HDMI-A-1 refused a frame"};
        int held_back = 0;
        told += flood_gate_admits(&gate, story[second % 2], second, &held_back);
        counted += held_back;
    }
    assert_in_range(told, 10, 30);
    assert_int_equal(told + counted + gate.held_back, DAY);
}

static void ever_new_messages_are_rationed_after_a_burst(void **state)
{
    struct flood_gate gate = {0};
    int told = 0;
    for (int i = 1; i <= 6000; i++) {
        char text[32];
        snprintf(text, sizeof text, "fault %d", i);
        told += flood_gate_admits(&gate, text, i / 10.0, &(int){0});
        if (i == 50)
            assert_int_equal(told, 50);
    }
    assert_in_range(told, 65, 70);
}

static void an_occasional_message_always_passes(void **state)
{
    struct flood_gate gate = {0};
    for (int hour = 1; hour <= 100; hour++)
        assert_true(flood_gate_admits(&gate, "showing moon", 3600.0 * hour, &(int){0}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lasting_fault_is_told_ever_more_seldom_and_counted),
        cmocka_unit_test(ever_new_messages_are_rationed_after_a_burst),
        cmocka_unit_test(an_occasional_message_always_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
