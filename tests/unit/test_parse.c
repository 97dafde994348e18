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
        {"0.4", 0.4},   {"0,4", 0.4}, {".4", 0.4},      {"40%", 0.4},        {"40 %", 0.4},
        {"+4e-1", 0.4}, {"-1", -1},   {"0,125", 0.125}, {"\u22120.5", -0.5},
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
        cmocka_unit_test(durations),
        cmocka_unit_test(sizes_and_rotations),
        cmocka_unit_test(colours_and_switches),
        cmocka_unit_test(a_near_name_is_suggested),
        cmocka_unit_test(a_long_message_is_cut_visibly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
