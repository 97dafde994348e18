#include "schedule/schedule.h"

#include <stdlib.h>

#include "calendar/date.h"
#include "schedule/days.h"
#include "sky/daylight.h"
#include "sky/horizon.h"

#include "../fakepi/wrapped.h"
#include "unit.h"

enum { LONDON, SANTIAGO, LORD_HOWE, KIRITIMATI, MISPLACED, TROMSO, MCMURDO, POLE };

static const struct site {
    const char *zone;
    struct location location;
} sites[] = {
    [LONDON] = {"Europe/London", {51.5, -0.13}},
    [SANTIAGO] = {"America/Santiago", {-33.45, -70.67}},     /* its clocks change at midnight */
    [LORD_HOWE] = {"Australia/Lord_Howe", {-31.55, 159.08}}, /* by half an hour */
    [KIRITIMATI] = {"Pacific/Kiritimati", {1.87, -157.33}},  /* a day ahead of its sun */
    [MISPLACED] = {"Europe/London", {-36.85, 174.76}},
    [TROMSO] = {"Europe/Oslo", {69.65, 18.96}},
    [MCMURDO] = {"Antarctica/McMurdo", {-77.85, 166.67}},
    [POLE] = {"UTC", {90, 0}},
};

WRAPPED(daylight_sunrise);
WRAPPED(daylight_sunset);

/* The sweeps ask for each sunrise and sunset hundreds of times, and each takes a search. */
static double remembered(double (*find)(struct location, int), struct location location, int day)
{
    enum { DAYS = 1024 };
    static struct answer {
        struct location location;
        int day;
        double moment;
    } answers[2][DAYS];
    struct answer *answer = &answers[find == __real_daylight_sunset][(unsigned)day % DAYS];
    if (answer->day != day || !location_equal(answer->location, location))
        *answer = (struct answer){location, day, find(location, day)};
    return answer->moment;
}

double __wrap_daylight_sunrise(struct location location, int day)
{
    return remembered(__real_daylight_sunrise, location, day);
}

double __wrap_daylight_sunset(struct location location, int day)
{
    return remembered(__real_daylight_sunset, location, day);
}

static struct location visit(int site)
{
    setenv("TZ", sites[site].zone, 1);
    return sites[site].location;
}

static double at(const char *text)
{
    double date = NAN;
    struct error error;
    assert_true(parse_date(text, &date, &error));
    return date;
}

static struct schedule schedule_of(const char *off, const char *dim)
{
    struct schedule schedule = {.dim_brightness = 0.4};
    struct error error;
    assert_true(hours_parse(off, &schedule.off, &error) && hours_parse(dim, &schedule.dim, &error));
    return schedule;
}

static void clock_times_across_midnight_and_daylight_saving(void **state)
{
    static const struct {
        int site;
        bool off;
        const char *hours, *date, *until;
    } cases[] = {
        {LONDON, false, "23:30-06:30", "2026-01-10T23:29:59Z", "2026-01-10T23:30Z"},
        {LONDON, true, "23:30-06:30", "2026-01-10T23:30Z", "2026-01-11T06:30Z"},
        {LONDON, false, "23:30-06:30", "2026-01-11T06:30Z", "2026-01-11T23:30Z"},
        {LONDON, true, "23:30-06:30", "2026-03-29T00:00Z", "2026-03-29T05:30Z"},
        {LONDON, true, "23:30-06:30", "2040-07-01T00:00Z", "2040-07-01T05:30Z"},
        {LONDON, true, "22:00-24:00, 00:00-02:00", "2026-01-10T23:00Z", "2026-01-11T02:00Z"},
        {LONDON, true, "24:00-06:00", "2026-01-10T01:00Z", "2026-01-10T06:00Z"},
        /* Skipped. */
        {LONDON, false, "01:30-06:00", "2026-03-29T00:00Z", "2026-03-29T01:00Z"},
        {LONDON, false, "01:10-01:50", "2026-03-29T00:00Z", "2026-03-30T00:10Z"},
        {SANTIAGO, false, "00:30-06:00", "2026-09-05T23:00-04:00", "2026-09-06T01:00-03:00"},
        /* Repeated. */
        {LONDON, true, "23:00-01:30", "2026-10-25T00:00Z", "2026-10-25T00:30Z"},
        {LONDON, false, "23:00-01:30", "2026-10-25T01:10Z", "2026-10-25T23:00Z"},
        {LONDON, true, "01:30-06:00", "2026-10-25T01:10Z", "2026-10-25T06:00Z"},
        /* With the sun. */
        {LONDON, true, "sunset-01:00", "2026-01-10T20:00Z", "2026-01-11T01:00Z"},
        {LONDON, true, "sunrise-midnight", "2026-01-10T12:00Z", "2026-01-11T00:00Z"},
        {LONDON, false, "07:00-sunrise", "2026-01-10T12:00Z", "2026-01-11T07:00Z"},
        {KIRITIMATI, true, "sunset-23:00", "2026-01-10T21:00+14:00", "2026-01-10T23:00+14:00"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct schedule schedule = schedule_of(cases[i].hours, "never");
        struct period period = schedule_period(&schedule, visit(cases[i].site), at(cases[i].date));
        if (period.off != cases[i].off || period.until != at(cases[i].until))
            fail_msg("%s at %s is %d until %.0f", cases[i].hours, cases[i].date, period.off,
                     period.until);
    }
}

static void never_and_always_have_no_next_change(void **state)
{
    struct schedule schedule = schedule_of("never", "sunset-sunrise, sunrise-sunset");
    struct period period = schedule_period(&schedule, visit(LONDON), at("2026-01-01T00:00Z"));
    assert_true(!period.off && period.dim && isinf(period.until));
    schedule = schedule_of("00:00-24:00", "never");
    period = schedule_period(&schedule, visit(SANTIAGO), at("2026-01-01T00:00Z"));
    assert_true(period.off && !period.dim && isinf(period.until));
}

static void the_sun_agrees_with_the_ephemeris(void **state)
{
    for (int latitude = -65; latitude <= 65; latitude += 26) {
        struct location location = {latitude, latitude * 2.7};
        for (int day = 20000; day < 35000; day += 487) {
            double noon = daylight_noon(location, day);
            assert_near(daylight_sunrise(location, day),
                        horizon_next(HORIZON_SUN, RISING, location, noon - 43200, noon), 60);
            assert_near(daylight_sunset(location, day),
                        horizon_next(HORIZON_SUN, SETTING, location, noon, noon + 43200), 60);
        }
    }
}

static void polar_days_and_nights_are_one_period(void **state)
{
    struct location tromso = visit(TROMSO);
    struct schedule schedule = schedule_of("sunset-sunrise", "never");
    for (int winter = 0; winter < 2; winter++) {
        double date = at(winter ? "2026-12-10T11:00Z" : "2026-06-10T23:00Z");
        struct period period = schedule_period(&schedule, tromso, date);
        assert_int_equal(period.off, winter);
        assert_near(period.until,
                    horizon_next(HORIZON_SUN, winter ? RISING : SETTING, tromso, date, date + 1e7),
                    600);
    }
}

static void a_range_that_the_sun_overtakes_is_empty(void **state)
{
    struct schedule schedule = schedule_of("sunset-23:00", "never");
    struct period period = schedule_period(&schedule, visit(TROMSO), at("2026-05-14T23:59+02:00"));
    assert_false(period.off);
    assert_true(period.until > at("2026-07-30") && period.until < at("2026-08-06"));
}

static void every_day_of_a_year_has_its_range_once(void **state)
{
    static const struct {
        const char *hours;
        int last_site;
    } cases[] = {
        {"23:30-06:30", POLE},
        {"00:00-03:00", POLE},
        {"sunset-sunrise", MISPLACED},
        {"sunset-23:00", KIRITIMATI},
        {"23:00-sunrise+1h", KIRITIMATI},
        {"sunset-1h-sunset+1h", MCMURDO},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct schedule schedule = schedule_of(cases[i].hours, "never");
        for (int site = 0; site <= cases[i].last_site; site++) {
            struct location location = visit(site);
            struct period period = schedule_period(&schedule, location, at("2026-01-01T00:00Z"));
            double before[2] = {NAN, NAN}; /* the last change to on, and to off */
            for (int change = 0; change < 2 * 366; change++) {
                double date = period.until;
                bool was_off = period.off;
                period = schedule_period(&schedule, location, date);
                assert_int_not_equal(period.off, was_off);
                if (change >= 2)
                    assert_near(date - before[period.off], DAY_SECONDS, 2 * HOUR_SECONDS);
                before[period.off] = date;
            }
        }
    }
}

static struct time_of_day random_time(unsigned short seed[3])
{
    enum anchor anchor = nrand48(seed) % 3;
    int quarters = (int)(anchor == ANCHOR_CLOCK ? nrand48(seed) % 97 : nrand48(seed) % 49 - 24);
    return (struct time_of_day){anchor, quarters * 900};
}

static struct hours random_hours(unsigned short seed[3])
{
    struct hours hours = {.count = (int)(nrand48(seed) % 3)};
    for (int i = 0; i < hours.count; i++) {
        hours.ranges[i].start = random_time(seed);
        hours.ranges[i].end = random_time(seed);
    }
    return hours;
}

static void the_next_change_is_really_the_next(void **state)
{
    unsigned short seed[3] = {20, 26, 5};
    int changes = 0;
    for (int round = 0; round < 400; round++) {
        struct location location = visit(round % COUNT(sites));
        struct schedule schedule = {.off = random_hours(seed)};
        schedule.dim = random_hours(seed);
        double date = at("2026-01-01T00:00Z") + erand48(seed) * 365 * DAY_SECONDS;
        struct period period = schedule_period(&schedule, location, date);
        if (isinf(period.until))
            continue;
        assert_true(period.until > date);
        for (int probe = 0; probe < 8; probe++) {
            double between = probe ? mix(date, period.until, erand48(seed)) : period.until - 0.001;
            struct period same = schedule_period(&schedule, location, between);
            assert_true(same.off == period.off && same.dim == period.dim);
            assert_near(same.until, period.until, 0);
        }
        struct period next = schedule_period(&schedule, location, period.until);
        assert_true(next.off != period.off || next.dim != period.dim);
        changes++;
    }
    assert_true(changes > 250);
}

/* The oracle is a person with a switch, who looks at the clock every quarter of an hour and acts on
 * each time that it has newly reached. */
struct watcher {
    time_t face; /* the latest that the clock has shown, as if it were UTC */
    bool inside[RANGE_LIMIT];
};

enum { QUARTER = 900 };

static bool watch(struct watcher *watcher, const struct hours *hours, time_t now)
{
    time_t face = now + date_local((double)now).tm_gmtoff;
    watcher->face = watcher->face ? watcher->face : face;
    while (watcher->face < face) {
        watcher->face += QUARTER;
        for (int i = 0; i < hours->count; i++) {
            if (watcher->face % DAY_SECONDS == hours->ranges[i].end.seconds % DAY_SECONDS)
                watcher->inside[i] = false;
            unsigned days = hours->ranges[i].days;
            int after_monday = (gmtime(&watcher->face)->tm_wday + WEEK - 1) % WEEK;
            if (watcher->face % DAY_SECONDS == hours->ranges[i].start.seconds &&
                (!days || days >> after_monday & 1))
                watcher->inside[i] = true;
        }
    }
    return memchr(watcher->inside, true, sizeof watcher->inside);
}

static struct hours random_clock_hours(unsigned short seed[3])
{
    struct hours hours = {.count = 1 + (int)(nrand48(seed) % 3)};
    for (int i = 0; i < hours.count; i++) {
        /* Half start in the small hours, when clocks change. */
        int start = (int)(nrand48(seed) % (nrand48(seed) % 2 ? 96 : 14));
        int end = (start + (int)(nrand48(seed) % (nrand48(seed) % 2 ? 95 : 8))) % 96 + 1;
        hours.ranges[i] = (struct range){{ANCHOR_CLOCK, start * QUARTER},
                                         {ANCHOR_CLOCK, end * QUARTER},
                                         nrand48(seed) % 2 ? 0 : nrand48(seed) % DAYS_ALL};
    }
    return hours;
}

static void clock_times_agree_with_someone_who_watches_the_clock(void **state)
{
    static const struct {
        int site;
        const char *day; /* on which the clocks change, but for the last */
    } days[] = {
        {LONDON, "2026-03-29Z"},     {LONDON, "2026-10-25Z"},    {SANTIAGO, "2026-04-05Z"},
        {SANTIAGO, "2026-09-06Z"},   {LORD_HOWE, "2026-04-05Z"}, {LORD_HOWE, "2026-10-04Z"},
        {KIRITIMATI, "2040-01-01Z"},
    };
    unsigned short seed[3] = {3, 1, 4};
    int changes = 0;
    for (int round = 0; round < 20 * COUNT(days); round++) {
        struct location location = visit(days[round % COUNT(days)].site);
        time_t day = (time_t)at(days[round % COUNT(days)].day);
        struct schedule schedule = {.off = random_clock_hours(seed)};
        struct watcher watcher = {0};
        struct period period = {0};
        for (time_t now = day - 3 * DAY_SECONDS; now < day + DAY_SECONDS; now += QUARTER) {
            bool is_off = watch(&watcher, &schedule.off, now);
            if (now < day - DAY_SECONDS)
                continue; /* the watcher has yet to see each range start */
            if (period.until != 0) {
                assert_int_equal(is_off != period.off, period.until == (double)now);
                changes += is_off != period.off;
            }
            /* Asked at each change, and at times between; but not to search a year ahead again. */
            if (period.until <= (double)now || (isfinite(period.until) && nrand48(seed) % 8 == 0))
                period = schedule_period(&schedule, location, (double)now);
            assert_int_equal(period.off, is_off);
        }
    }
    assert_true(changes > 400);
}

/* The oracle is the ephemeris, which the schedule does not use. */
static void the_night_is_when_the_sun_next_rises_before_it_sets(void **state)
{
    unsigned short seed[3] = {2, 7, 1};
    int nights = 0;
    for (int round = 0; round < 100; round++) {
        visit(round % COUNT(sites));
        struct location location = {120 * erand48(seed) - 60, 360 * erand48(seed) - 180};
        double date = at("2026-01-01Z") + erand48(seed) * 30 * 365 * DAY_SECONDS;
        int offset = (int)(nrand48(seed) % 49 - 24) * QUARTER;
        struct schedule schedule = {
            .dim = {{{{ANCHOR_SUNSET, offset}, {ANCHOR_SUNRISE, offset}, 0}}, 1}};
        double rise = horizon_next(HORIZON_SUN, RISING, location, date, date + 2 * DAY_SECONDS);
        double set = horizon_next(HORIZON_SUN, SETTING, location, date, date + 2 * DAY_SECONDS);
        struct period period = schedule_period(&schedule, location, date + offset);
        assert_int_equal(period.dim, rise < set);
        assert_near(period.until, fmin(rise, set) + offset, 60);
        nights += period.dim;
    }
    assert_in_range(nights, 30, 70);
}

/* Kiritimati's calendar is a day ahead of its sun. */
static void a_night_belongs_to_the_day_on_which_it_starts(void **state)
{
    static const int places[] = {LONDON, SANTIAGO, KIRITIMATI};
    struct schedule schedule = schedule_of("Fri sunset-sunrise", "never");
    for (int i = 0; i < COUNT(places); i++) {
        struct location location = visit(places[i]);
        double start = schedule_period(&schedule, location, at("2026-03-16T12:00")).until;
        struct period night = schedule_period(&schedule, location, start);
        assert_true(night.off);
        assert_near(start, at("2026-03-20T19:00"), 2 * HOUR_SECONDS);
        assert_near(night.until, at("2026-03-21T07:00"), 2 * HOUR_SECONDS);
        assert_near(schedule_period(&schedule, location, night.until).until,
                    start + WEEK * DAY_SECONDS, HOUR_SECONDS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clock_times_across_midnight_and_daylight_saving),
        cmocka_unit_test(never_and_always_have_no_next_change),
        cmocka_unit_test(the_sun_agrees_with_the_ephemeris),
        cmocka_unit_test(polar_days_and_nights_are_one_period),
        cmocka_unit_test(a_range_that_the_sun_overtakes_is_empty),
        cmocka_unit_test(every_day_of_a_year_has_its_range_once),
        cmocka_unit_test(the_next_change_is_really_the_next),
        cmocka_unit_test(clock_times_agree_with_someone_who_watches_the_clock),
        cmocka_unit_test(the_night_is_when_the_sun_next_rises_before_it_sets),
        cmocka_unit_test(a_night_belongs_to_the_day_on_which_it_starts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
