#include "schedule/hours.h"

#include <stdlib.h>

#include "unit.h"

static void assert_means(const char *text, const char *expected)
{
    struct hours hours;
    struct error error;
    if (!hours_parse(text, &hours, &error))
        fail_msg("'%s' is refused: %s", text, error.text);
    struct buffer printed = {0};
    hours_format(&hours, &printed);
    assert_string_equal(printed.data, expected);
    buffer_finish(&printed);
}

static void ranges_as_people_type_them(void **state)
{
    static const char *const cases[][2] = {
        {"Never", "never"},
        {"", "never"},
        {"23:00-7:00", "23:00-07:00"},
        {"1:00-6:00", "01:00-06:00"},
        {"9:00 - 17:00", "09:00-17:00"},
        {"11:00-07:00", "11:00-07:00"},
        {"23-07", "23:00-07:00"},
        {"11pm-7am", "23:00-07:00"},
        {"11pm-7:00", "23:00-07:00"},
        {"11am-10am", "11:00-10:00"},
        {"11:30 PM to 6.30 am", "23:30-06:30"},
        {"11:30\u202fp.m.\u00a0\u2013 6 A.M.", "23:30-06:00"},
        {"12am until 12:15pm", "00:00-12:15"},
        {"22:00\u201424:00", "22:00-24:00"},
        {"0:00-24:00", "00:00-24:00"},
        {"midnight to noon", "00:00-12:00"},
        {"sunset-sunrise", "sunset-sunrise"},
        {"sunset-30m-sunrise+1h", "sunset-30m-sunrise+60m"},
        {"sunset+1h - 23:00", "sunset+60m-23:00"},
        {"sunset - 1h 30min - 11pm", "sunset-90m-23:00"},
        {"sunset-1am", "sunset-01:00"},
        {"sunset-7:00", "sunset-07:00"},
        {"23:00-sunrise\u221290s", "23:00-sunrise-90s"},
        {"sunset-1h to sunset+1h", "sunset-60m-sunset+60m"},
        {"sunset+1,5h-sunrise,01:00-02:00,3am-4am", "sunset+90m-sunrise, 01:00-02:00, 03:00-04:00"},
        {"23:30\u200b-\u300006:30\u200e", "23:30-06:30"},
        {"23:30-06:30,9am-5pm, ", "23:30-06:30, 09:00-17:00"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        assert_means(cases[i][0], cases[i][1]);
        assert_means(cases[i][1], cases[i][1]);
    }
}

static void mistakes_name_the_fix(void **state)
{
    static const char *const cases[][2] = {
        {"23:30", "needs a start and an end"},
        {"yes", "or write never"},
        {"23:30-", "not a time such as"},
        {"11-7", "write 11am, 11pm or 11:00"},
        {"11pm-7", "write 7am, 7pm or 07:00"},
        {"11:00-7:00", "two ways"},
        {"11:30-7am", "two ways"},
        {"1pm-5:00", "two ways"},
        {"10pm-12:30", "two ways"},
        {"7:00-07:00", "00:00-24:00 for all day"},
        {"24:00-midnight", "ends as it starts"},
        {"sunset-sunset", "ends as it starts"},
        {"24:01-06:00", "from 00:00 to 24:00"},
        {"23:60-06:00", "'23:60' is not a time"},
        {"23:5-06:00", "'23:5' is not a time"},
        {"2330-0630", "'2330' is not a time"},
        {"13pm-6am", "an hour from 1 to 12"},
        {"sunset+30-sunrise", "such as -30m or +1h"},
        {"sunset-30-sunrise", "sunset-30m"},
        {"sunset+7h-sunrise", "up to 6h"},
        {"dusk-dawn", "'dusk' is not a time"},
        {"23:00-06:00 12:00-13:00", "is not a time"},
        {"23:00-06:00, never", "needs a start and an end"},
        {"01-02,02-03,03-04,04-05,05-06,06-07,07-08,08-09,09-13", "at most 8"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct hours hours = {.count = -1};
        struct error error;
        if (hours_parse(cases[i][0], &hours, &error))
            fail_msg("'%s' is accepted", cases[i][0]);
        assert_contains(error.text, cases[i][1]);
        assert_int_equal(hours.count, -1);
    }
}

static void whatever_is_accepted_prints_as_itself(void **state)
{
    static const char *const pieces[] = {"-",  "-",   "-",    " to ", "sunset", "sunrise", "+",
                                         "1h", "30m", "11",   "7",    ":30",    "23",      "24:00",
                                         "pm", " ",   "noon", ",",    "\xe2",   "06:15"};
    unsigned short seed[3] = {1, 2, 3};
    int accepted = 0;
    for (int round = 0; round < 100000; round++) {
        struct buffer text = {0};
        for (long left = 3 + nrand48(seed) % 5; left; left--)
            buffer_printf(&text, "%s", pieces[nrand48(seed) % COUNT(pieces)]);
        struct hours hours;
        struct error error;
        if (hours_parse(text.data, &hours, &error)) {
            struct buffer printed = {0};
            hours_format(&hours, &printed);
            assert_means(printed.data, printed.data);
            buffer_finish(&printed);
            accepted++;
        }
        buffer_finish(&text);
    }
    assert_true(accepted > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges_as_people_type_them),
        cmocka_unit_test(mistakes_name_the_fix),
        cmocka_unit_test(whatever_is_accepted_prints_as_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
