#include "calendar/date.h"

#include <stdlib.h>

#include "unit.h"

static double parsed(const char *text)
{
    struct error error;
    double date = NAN;
    if (!parse_date(text, &date, &error))
        fail_msg("%s", error.text);
    return date;
}

static void dates_in_every_form(void **state)
{
    static const char *const cases[][2] = {
        {"2026-03-03T11:33:20Z", "2026-03-03T11:33:20Z"},
        {"2026-03-03t11:33z", "2026-03-03T11:33:00Z"},
        {"2026-03-03 11:33 UTC", "2026-03-03T11:33:00Z"},
        {"2026-03-03T11:33:20.750Z", "2026-03-03T11:33:21Z"},
        {"20260303T113320Z", "2026-03-03T11:33:20Z"},
        {"2026-03-03T17:03+05:30", "2026-03-03T11:33:00Z"},
        {"2026-03-03T08:03-0330", "2026-03-03T11:33:00Z"},
        {"2026-03-03T11+01", "2026-03-03T10:00:00Z"},
        {"2026-03-03T06:33", "2026-03-03T11:33:00Z"},
        {"2026-07-03T06:33", "2026-07-03T10:33:00Z"},
        {"2026-03-03", "2026-03-03T05:00:00Z"},
        {"2026-03-03Z", "2026-03-03T00:00:00Z"},
        {"2026-03-03 UTC", "2026-03-03T00:00:00Z"},
        {"2026-03-03 -02:00", "2026-03-03T02:00:00Z"},
        {"2026-12-31T24:00Z", "2027-01-01T00:00:00Z"},
        {"2016-12-31T23:59:60Z", "2017-01-01T00:00:00Z"},
        {"2028-02-29T00:00Z", "2028-02-29T00:00:00Z"},
        {"1969-07-20T20:17Z", "1969-07-20T20:17:00Z"},
        {"2100-07-01T12:00", "2100-07-01T16:00:00Z"},
    };
    setenv("TZ", "America/New_York", true);
    for (int i = 0; i < COUNT(cases); i++) {
        char text[DATE_TEXT_SIZE];
        date_format(parsed(cases[i][0]), text);
        assert_string_equal(text, cases[i][1]);
    }
    assert_near(parsed("2038-01-19T03:14:08Z"), 2147483648.0, 0);
}

static void impossible_dates_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {"2026-02-29", "day must be from 1 to 28"},
        {"2100-02-29", "day must be from 1 to 28"},
        {"2026-04-31", "day must be from 1 to 30"},
        {"2026-13-01", "month"},
        {"2026-00-01", "month"},
        {"0026-01-01", "year"},
        {"2026-03-03T24:01", "hour"},
        {"2026-03-03T11:60", "minute"},
        {"2026-03-03T11:33:60", "second"},
        {"2026-03-03T11:33+25", "zone"},
        {"2026-03-08T02:30", "clocks skip"},
        {"", "such as"},
        {"03/03/2026", "such as"},
        {"2026-03-03T", "such as"},
        {"2026-03-03T11:3", "such as"},
        {"2026-03-03T11:33Zulu", "such as"},
    };
    setenv("TZ", "America/New_York", true);
    for (int i = 0; i < COUNT(cases); i++) {
        struct error error;
        double date = 7;
        if (parse_date(cases[i][0], &date, &error))
            fail_msg("'%s' was accepted", cases[i][0]);
        assert_contains(error.text, cases[i][1]);
        assert_near(date, 7, 0);
    }
}

static void a_day_whose_midnight_is_skipped_starts_at_one(void **state)
{
    setenv("TZ", "America/Sao_Paulo", true);
    double noon = parsed("2017-10-15T12:00");
    assert_near(parsed("2017-10-15"), parsed("2017-10-15T03:00Z"), 0);
    assert_near(date_local_midnight(noon, 0), parsed("2017-10-15T03:00Z"), 0);
    assert_near(date_local_midnight(noon, 1), parsed("2017-10-16T02:00Z"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_in_every_form),
        cmocka_unit_test(impossible_dates_are_refused),
        cmocka_unit_test(a_day_whose_midnight_is_skipped_starts_at_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
