#include "calendar/location.h"

#include "unit.h"

static void locations_as_people_type_them(void **state)
{
    static const struct {
        const char *text;
        double latitude, longitude;
    } cases[] = {
        {"51.5,-0.13", 51.5, -0.13},
        {"-33.9,151.2", -33.9, 151.2},
        {" +51.5 ,  \u22120.13 ", 51.5, -0.13},
        {"51.5 -0.13", 51.5, -0.13},
        {"51,5", 51, 5},
        {"51 30", 51, 30},
        {"51,507 -0,128", 51.507, -0.128},
        {"51,5;-0,13", 51.5, -0.13},
        {"51,5, -0,13", 51.5, -0.13},
        {"51.5N 0.13W", 51.5, -0.13},
        {"33.9s151.2e", -33.9, 151.2},
        {"S 33.9 E 151.2", -33.9, 151.2},
        {"33.9 south, 151.2 east", -33.9, 151.2},
        {"0.13W 51.5N", 51.5, -0.13},
        {"51.5\u00b0 N, 0.13\u00b0 W", 51.5, -0.13},
        {"51\u00b030'N 0\u00b08'W", 51.5, -8 / 60.0},
        {"51\u00b030'36\"N 0\u00b07'48.0\"W", 51.51, -0.13},
        {"51\u00b0 30\u2032 36\u2033 N, 0\u00b0 7,8\u2032 W", 51.51, -0.13},
        {"51 30 36 N 0 7 48 W", 51.51, -0.13},
        {"-0\u00b030', -0:30", -0.5, -0.5},
        {"51.5\u202fN,\u200e 0.13\u2009W\u200b", 51.5, -0.13},
        {"-90,180", -90, 180},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct location location = {0};
        struct error error;
        if (!parse_location(cases[i].text, &location, &error))
            fail_msg("%s", error.text);
        assert_near(location.latitude, cases[i].latitude, 1e-9);
        assert_near(location.longitude, cases[i].longitude, 1e-9);
    }
}

static void what_is_no_location_is_refused_with_an_example(void **state)
{
    static const char *const cases[] = {
        "",        "London",  "51.5",    "51.5,",       "151.2,-33.9",     "0,181",
        "51N 10S", "-33S 1E", "nan,nan", "1.5,2.5,3.5", "51\u00b060'N 0W", "51.5\u00b030'N 0W",
        "51,5,7",
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct location location = {1, 2};
        struct error error;
        if (parse_location(cases[i], &location, &error))
            fail_msg("'%s' was accepted", cases[i]);
        assert_contains(error.text, "51.5,-0.13");
        assert_true(location_equal(location, (struct location){1, 2}));
    }
}

static void each_coordinate_has_its_own_range_and_letters(void **state)
{
    struct error error;
    double value = 0;
    assert_true(parse_latitude("33,925 S", &value, &error));
    assert_near(value, -33.925, 1e-9);
    assert_true(parse_longitude("151.2E", &value, &error));
    assert_near(value, 151.2, 1e-9);
    assert_false(parse_latitude("151.2", &value, &error));
    assert_contains(error.text, "-90 to 90");
    assert_false(parse_latitude("0.13W", &value, &error));
    assert_false(parse_longitude("51N", &value, &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(locations_as_people_type_them),
        cmocka_unit_test(what_is_no_location_is_refused_with_an_example),
        cmocka_unit_test(each_coordinate_has_its_own_range_and_letters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
