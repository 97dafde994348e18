#include "calendar/date.h"
#include "sky/horizon.h"
#include "sky/lunation.h"

#include "unit.h"

static const double START_OF_2026 = 1767225600;

static int sunrises_in_2026(struct location location)
{
    int count = 0;
    double end = START_OF_2026 + 365 * DAY_SECONDS;
    for (double date = START_OF_2026;
         !isnan(date = horizon_next(HORIZON_SUN, RISING, location, date, end)); count++) {
        assert_false(horizon_is_above(HORIZON_SUN, location, date - 1));
        assert_true(horizon_is_above(HORIZON_SUN, location, date + 1));
    }
    return count;
}

static void a_search_from_one_sunrise_finds_the_next(void **state)
{
    assert_int_equal(sunrises_in_2026((struct location){65, 0}), 365);
    assert_int_equal(sunrises_in_2026((struct location){90, 0}), 1);
    assert_int_equal(sunrises_in_2026((struct location){-90, 0}), 1);
}

static void phases_have_their_names(void **state)
{
    static const char *const names[] = {"new moon",       "waxing crescent", "first quarter",
                                        "waxing gibbous", "full moon",       "waning gibbous",
                                        "last quarter",   "waning crescent"};
    for (int i = 0; i < COUNT(names); i++)
        assert_string_equal(lunation_phase_name(i / 8.0), names[i]);
    assert_string_equal(lunation_phase_name(0.99), "new moon");
}

static void an_angle_just_short_of_zero_wraps_to_less_than_a_turn(void **state)
{
    assert_true(wrap(-1e-17, 360) == 0);
    assert_true(wrap(-90, 360) == 270);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_angle_just_short_of_zero_wraps_to_less_than_a_turn),
        cmocka_unit_test(a_search_from_one_sunrise_finds_the_next),
        cmocka_unit_test(phases_have_their_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
