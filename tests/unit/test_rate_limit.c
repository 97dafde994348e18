#include <stdio.h>

#include "base/rate_limit.h"

#include "unit.h"

enum { DAY = 86400 };

static void a_lasting_fault_is_logged_ever_more_seldom_and_counted(void **state)
{
    struct rate_limit limit = {0};
    int logged = 0;
    int counted = 0;
    for (int second = 1; second <= DAY; second++) {
        static const char *const messages[] = {"drawing on HDMI-A-1", "HDMI-A-1 refused a frame"};
        int suppressed = 0;
        logged += rate_limit_allows(&limit, messages[second % 2], second, &suppressed);
        counted += suppressed;
    }
    assert_in_range(logged, 10, 30);
    assert_int_equal(logged + counted + limit.suppressed, DAY);
}

static void ever_new_messages_are_limited_after_a_burst(void **state)
{
    struct rate_limit limit = {0};
    int logged = 0;
    for (int i = 1; i <= 6000; i++) {
        char text[32];
        snprintf(text, sizeof text, "fault %d", i);
        logged += rate_limit_allows(&limit, text, i / 10.0, &(int){0});
        if (i == 50)
            assert_int_equal(logged, 50);
    }
    assert_in_range(logged, 65, 70);
}

static void an_occasional_message_always_passes(void **state)
{
    struct rate_limit limit = {0};
    for (int hour = 1; hour <= 100; hour++)
        assert_true(rate_limit_allows(&limit, "showing moon", 3600.0 * hour, &(int){0}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lasting_fault_is_logged_ever_more_seldom_and_counted),
        cmocka_unit_test(ever_new_messages_are_limited_after_a_burst),
        cmocka_unit_test(an_occasional_message_always_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
