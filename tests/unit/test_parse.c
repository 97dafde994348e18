#include "base/names.h"
#include "base/parse.h"

#include "unit.h"

struct example {
    const char *text;
    double value;
};

static struct error error;

static void numbers_as_people_type_them(void **state)
{
    static const struct example examples[] = {
        {"0.4", 0.4},        {"0,4", 0.4},        {".4", 0.4},        {"40%", 0.4},
        {"40 %", 0.4},       {"+4e-1", 0.4},      {"-1", -1},         {"0,125", 0.125},
        {"\u22120.5", -0.5}, {"\u20130.5", -0.5}, {"40\u202f%", 0.4},
    };
    for (int i = 0; i < COUNT(examples); i++) {
        double value = NAN;
        assert_true(parse_number(examples[i].text, -1, 1, &value, &error));
        assert_near(value, examples[i].value, 1e-12);
    }
}

static void doubtful_numbers_are_refused(void **state)
{
    static const char *const texts[] = {"",     "nan", "inf", "0x10",  "1e999", "1,000", "1.2.3",
                                        "5000", "3 4", "--1", "30fps", "40%",   "-",     "."};
    for (int i = 0; i < COUNT(texts); i++) {
        double value = 7;
        assert_false(parse_number(texts[i], -10, 2000, &value, &error));
        assert_near(value, 7, 0);
        assert_contains(error.text, "from -10 to 2000");
    }
}

static void a_doubtful_comma_is_named_as_the_cause(void **state)
{
    static const char advice[] = "write 1250 or 1.250";
    double value;
    assert_false(parse_number("1,250", 0, 2000, &value, &error));
    assert_contains(error.text, advice);
    assert_false(parse_duration("2h 1,250s", 0, 1e6, &value, &error));
    assert_contains(error.text, advice);
    assert_false(parse_range("0 to 1,250", 1e6, &value, &value, &error));
    assert_contains(error.text, advice);
    assert_false(parse_number("0,250", 1, 2, &value, &error));
    assert_null(strstr(error.text, "comma"));
}

static void lists_of_numbers(void **state)
{
    static const char *const right[] = {"1,0.5,0",   "(1, 0.5, 0)", "1\t0.5\t0",
                                        "1; 0,5; 0", "1 0,5 0",     "1,0, 0,5, 0,0"};
    static const char *const wrong[] = {"1,0,5,0", "1, 0.5", "1, 0.5, 0, 1", "1; 0,5", "1, 2, 0"};
    for (int i = 0; i < COUNT(right); i++) {
        double numbers[3] = {7, 7, 7};
        assert_true(parse_numbers(right[i], 3, 0, 1, numbers, &error));
        assert_true(numbers[0] == 1 && numbers[1] == 0.5 && numbers[2] == 0);
    }
    for (int i = 0; i < COUNT(wrong); i++) {
        double numbers[3] = {7, 7, 7};
        assert_false(parse_numbers(wrong[i], 3, 0, 1, numbers, &error));
        assert_near(numbers[0], 7, 0);
    }
}

static void ranges(void **state)
{
    static const char *const right[] = {"0 to 1.5", "0 TO 1,5", "0to150%", "0% to 150 %"};
    static const char *const wrong[] = {"1 to 0", "0 to", "0-1", "0 to 1e7", "0.1 to 50%"};
    double low = NAN;
    double high = NAN;
    for (int i = 0; i < COUNT(right); i++) {
        assert_true(parse_range(right[i], 1e6, &low, &high, &error));
        assert_true(low == 0 && high == 1.5);
    }
    for (int i = 0; i < COUNT(wrong); i++)
        assert_false(parse_range(wrong[i], 1e6, &low, &high, &error));
}

static void durations(void **state)
{
    static const struct example examples[] = {
        {"90", 90},      {"90s", 90},          {"1.5m", 90},      {"1,5 min", 90}, {"10M", 600},
        {"1h30m", 5400}, {"1 h 30 min", 5400}, {"2 Hours", 7200}, {"500ms", 0.5},  {"0", 0},
    };
    double seconds;
    for (int i = 0; i < COUNT(examples); i++) {
        assert_true(parse_duration(examples[i].text, 0, 86400, &seconds, &error));
        assert_near(seconds, examples[i].value, 1e-9);
    }
    static const char *const wrong[] = {"", "m", "1h30", "10 moons", "-5s", "2d", "1:30"};
    for (int i = 0; i < COUNT(wrong); i++)
        assert_false(parse_duration(wrong[i], 0, 86400, &seconds, &error));
}

static void sizes_and_rotations(void **state)
{
    static const char *const right[] = {"800x480", "800X480", "800 x 480", "800\u00d7480"};
    static const char *const wrong[] = {"800", "0x480", "800x", "800x480x3", "9000x9000", "8.5x4"};
    struct size size;
    for (int i = 0; i < COUNT(right); i++) {
        assert_true(parse_size(right[i], &size, &error));
        assert_true(size_equal(size, (struct size){800, 480}));
    }
    for (int i = 0; i < COUNT(wrong); i++)
        assert_false(parse_size(wrong[i], &size, &error));

    int angle;
    assert_true(parse_rotation("-90", &angle, &error));
    assert_int_equal(angle, 270);
    assert_true(parse_rotation("90\u00b0", &angle, &error));
    assert_int_equal(angle, 90);
    assert_false(parse_rotation("45", &angle, &error));
}

static void colours_and_switches(void **state)
{
    static const char *const oranges[] = {"#ff6600", "FF6600", "#f60", "1,0.4,0", "100% 40% 0%"};
    for (int i = 0; i < COUNT(oranges); i++) {
        double colour[3];
        assert_true(parse_colour(oranges[i], colour, &error));
        assert_near(colour[0], 1, 1e-9);
        assert_near(colour[1], 0.4, 1e-9);
        assert_near(colour[2], 0, 1e-9);
    }
    assert_false(parse_colour("255,102,0", (double[3]){0}, &error));

    bool on = false;
    assert_true(parse_switch("ON", &on, &error) && on);
    assert_true(parse_switch("false", &on, &error) && !on);
    assert_false(parse_switch("maybe", &on, &error));
}

static void a_near_name_is_suggested(void **state)
{
    static const char *const names[] = {"clouds", "moon", "dim-brightness"};
    assert_int_equal(names_find(TABLE(names), "Dim_Brightness", "key", &error), 2);
    assert_int_equal(names_find(TABLE(names), "cluods", "scene", &error), -1);
    assert_string_equal(error.text, "unknown scene 'cluods' (did you mean 'clouds'?); choose from: "
                                    "clouds, moon, dim-brightness");
    names_find(TABLE(names), "sun", "scene", &error);
    assert_null(strstr(error.text, "did you mean"));
}

static void a_long_message_is_cut_visibly(void **state)
{
    error_set(&error, "start");
    for (int i = 0; i < 1000; i++)
        error_append(&error, " more");
    assert_int_equal(strlen(error.text), sizeof error.text - 1);
    assert_string_equal(error.text + sizeof error.text - 4, "...");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_as_people_type_them),
        cmocka_unit_test(doubtful_numbers_are_refused),
        cmocka_unit_test(a_doubtful_comma_is_named_as_the_cause),
        cmocka_unit_test(lists_of_numbers),
        cmocka_unit_test(ranges),
        cmocka_unit_test(durations),
        cmocka_unit_test(sizes_and_rotations),
        cmocka_unit_test(colours_and_switches),
        cmocka_unit_test(a_near_name_is_suggested),
        cmocka_unit_test(a_long_message_is_cut_visibly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
