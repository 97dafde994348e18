/* Choices of power and brightness, as time passes, the clock jumps and the daemon restarts. */
#include "schedule/lighting.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "calendar/date.h"
#include "schedule/level.h"
#include "schedule/power_request.h"
#include "state/state.h"

#include "unit.h"

struct rig {
    struct schedule schedule;
    struct lighting lighting;
    struct clocks now;
};

static const struct location LONDON = {51.5, -0.13};
static struct error error;

static void update(struct rig *rig)
{
    lighting_update(&rig->lighting, &rig->schedule, LONDON, rig->now);
}

static void check(struct rig *rig)
{
    if (!lighting_is_current(&rig->lighting, rig->now.date, rig->now.monotonic))
        update(rig);
}

static double at(const char *text)
{
    double date = NAN;
    assert_true(parse_date(text, &date, &error));
    return date;
}

static struct rig start(const char *off, const char *dim)
{
    setenv("TZ", "UTC", 1);
    struct rig rig = {.schedule = {.brightness = 1, .dim_brightness = 0.4},
                      .now = {at("2026-06-01T12:00"), 50, false}};
    assert_true(hours_parse(off, &rig.schedule.off, &error) &&
                hours_parse(dim, &rig.schedule.dim, &error));
    update(&rig);
    return rig;
}

/* It updates only when the lighting asks for that, as the daemon does. */
static void pass(struct rig *rig, double seconds)
{
    while (seconds > 0) {
        double step = fmin(seconds, lighting_due(&rig->lighting) - rig->now.date);
        assert_true(step > 0);
        rig->now.date += step;
        rig->now.monotonic += step;
        seconds -= step;
        check(rig);
    }
}

/* A date that ends in ? is that of a clock which is known to be unset. */
static void set_clock(struct rig *rig, const char *text)
{
    AUTO_FREE char *date = xasprintf("%.*s", (int)strcspn(text, "?"), text);
    rig->now.date = at(date);
    rig->now.is_unset = strchr(text, '?');
}

static void boot(struct rig *rig, const char *date)
{
    const struct configured configured = {"", "", &(struct settings){0}};
    struct state state = {.manual = rig->lighting.manual};
    AUTO_FREE char *text = state_encode(&state, &configured);
    assert_int_equal(state_decode(&state, text, &configured), STATE_GOOD);
    rig->lighting = (struct lighting){.manual = state.manual};
    rig->now.monotonic = 20;
    set_clock(rig, date);
    update(rig);
}

static void choose_power(struct rig *rig, const char *word, const char *length)
{
    struct power_request request;
    assert_true(power_request_parse(word, *length ? length : NULL, &request, &error));
    update(rig);
    if (request.seconds > 0)
        lighting_time_power(&rig->lighting, request.on, request.seconds);
    else
        lighting_choose_power(&rig->lighting, request.choice, request.on);
    update(rig);
}

static void choose_brightness(struct rig *rig, double percent)
{
    update(rig);
    lighting_choose_brightness(&rig->lighting, percent / 100);
    update(rig);
}

/* Returns false if the step is an expectation that does not hold. */
static bool take_step(struct rig *rig, const char *step)
{
    char verb[16];
    char word[32];
    char more[16] = "";
    double seconds = 0;
    assert_true(sscanf(step, "%15s %31s %15s", verb, word, more) >= 2);
    struct light light = lighting_light(&rig->lighting);
    if (!strcmp(verb, "is"))
        return light.on ? round(light.brightness * 100) == strtod(word, NULL)
                        : !strcmp(word, "off");
    double level = level_at(&rig->lighting, rig->now.date);
    if (!strcmp(verb, "shows")) /* to within one step of the screen */
        return light.on && fabs(level - strtod(word, NULL) / 100) < 1 / 255.0;
    if (!strcmp(verb, "sleep")) {
        assert_true(sleep_request_parse(word, &seconds, &error));
        update(rig);
        lighting_sleep(&rig->lighting, level, seconds);
        update(rig);
    } else if (!strcmp(verb, "ramp")) {
        assert_true(parse_duration(word, 0, 1e9, &rig->schedule.ramp, &error));
        update(rig);
    } else if (!strcmp(verb, "day-brightness")) {
        rig->schedule.brightness = strtod(word, NULL) / 100;
        update(rig);
    } else if (!strcmp(verb, "off") || !strcmp(verb, "dim")) {
        assert_true(
            hours_parse(word, *verb == 'o' ? &rig->schedule.off : &rig->schedule.dim, &error));
        update(rig);
    } else if (!strcmp(verb, "power")) {
        choose_power(rig, word, more);
    } else if (!strcmp(verb, "brightness")) {
        choose_brightness(rig, strcmp(word, "auto") ? strtod(word, NULL) : NAN);
    } else if (!strcmp(verb, "wait")) {
        assert_true(parse_duration(word, 0, 1e9, &seconds, &error));
        pass(rig, seconds);
    } else if (!strcmp(verb, "jump")) {
        set_clock(rig, word);
        check(rig);
    } else if (!strcmp(verb, "restart")) {
        update(rig);
        lighting_save_timed(&rig->lighting);
        boot(rig, word);
    } else {
        assert_string_equal(verb, "power-cut");
        boot(rig, word);
    }
    return true;
}

/* Each begins at noon on 1 June 2026, with dim hours from 20:00 to 08:00, and off hours from 23:00
 * to 07:00. */
static void follow(const char *const *stories, int count)
{
    for (int i = 0; i < count; i++) {
        struct rig rig = start("23:00-07:00", "20:00-08:00");
        struct strings steps = {0};
        strings_split(&steps, stories[i], ",");
        for (int step = 0; step < steps.count; step++)
            if (!take_step(&rig, steps.items[step]))
                fail_msg("step %d fails in: %s", step + 1, stories[i]);
        strings_finish(&steps);
    }
}

static void dimming_never_brightens(void **state)
{
    static const char *const stories[] = {
        "brightness 10, wait 9h, is 10, wait 10h30m, is 10, wait 1h, is 100, wait 12h, is 40",
        "brightness 70, wait 9h, is 40",
        "brightness 10, jump 2026-06-01T21:00, is 10, jump 2026-06-02T21:00, is 40",
        "brightness 10, power-cut 2026-06-01T21:00, is 10",
        "brightness 10, power-cut 2026-06-02T21:00, is 40",
        "brightness 10, power-cut 2020-01-01T19:00, wait 2h, is 10, wait 12h, is 100",
        "brightness 10, wait 9h, brightness 80, wait 1h, is 80, wait 22h30m, is 40",
        "brightness 80, wait 7h, brightness 10, wait 2h, is 10",
    };
    follow(stories, COUNT(stories));
}

static void a_timed_choice_lasts_its_time_whatever_the_clock_does(void **state)
{
    static const char *const stories[] = {
        /* While it runs. */
        "power off 15m, jump 2026-07-01T12:00, wait 14m, is off, wait 1m, is 100",
        "power off 15m, wait 10m, jump 2020-01-01T12:00, wait 4m, is off, wait 1m, is 100",
        "power off 15m, wait 16m, jump 2026-06-01T12:05, is 100",
        "power off 2d, jump 2026-07-01T12:00, power-cut 2026-07-03T11:00, is off, wait 1h, is 100",
        /* A start in the past, corrected or not. */
        ("power off 14d, power-cut 2026-05-01T12:00?, is off, jump 2026-06-15T11:00, is off, "
         "wait 1h, is 100"),
        ("power off 14d, restart 2026-05-01T12:00?, wait 1d, restart 2026-05-02T12:00?, "
         "jump 2026-06-15T11:00, is off, wait 1h, is 100"),
        "power off 14d, restart 1970-01-01T12:00?, wait 13d23h, is off, wait 1h, is 100",
        ("power off 3h, restart 2020-01-01T12:00?, wait 2h, restart 2020-01-01T12:00?, is off, "
         "wait 1h, is 100"),
        ("power off 3h, power-cut 2020-01-01T12:00?, wait 150m, power-cut 2020-01-01T12:00?, "
         "is off, wait 1h, is 100"),
        "power off 14d, restart 2026-05-01T12:00?, jump 2026-06-20T12:00, is 100",
        /* A start in the future. */
        ("power off 14d, restart 2040-01-01T12:00, jump 2026-06-02T12:00, is off, "
         "power-cut 2026-06-15T11:00, is off, wait 1h, is 100"),
        "power off 14d, restart 2026-07-01T12:00, is 100, jump 1970-01-01T12:00?, is 100",
        "power off 14d, restart 2026-07-01T12:00, power-cut 1970-01-01T12:00?, is 100",
        /* Chosen while the clock is unset. */
        ("jump 2026-05-01T12:00?, power off 2d, wait 1d, restart 2026-06-02T12:00, wait 23h, "
         "is off, wait 1h, is 100"),
        ("jump 2026-05-01T12:00?, power off 2d, jump 2026-06-01T12:00, "
         "power-cut 2026-06-03T11:00, is off, wait 1h, is 100"),
    };
    follow(stories, COUNT(stories));
}

static void other_choices_survive_a_wrong_clock_but_not_for_ever(void **state)
{
    static const char *const stories[] = {
        "power off, restart 2020-01-01T12:00?, jump 2026-06-01T13:00, is off",
        "power off, restart 2020-01-01T12:00?, wait 21h, is 100",
        "power off, restart 2020-01-01T12:00?, jump 2026-06-01T11:00?, is off",
        "power off, restart 2020-01-01T06:59?, wait 2m, jump 2026-06-01T13:00, is off",
        "power off, restart 2040-01-01T12:00, jump 2026-06-01T13:00, is off",
        "power off, wait 1d, jump 2020-01-01T12:00, is 100",
        "brightness 70, restart 2020-01-01T19:59?, wait 2m, jump 2026-06-01T13:00, is 70",
        "brightness 70, restart 2020-01-01T12:00?, jump 2026-06-02T13:00, is 100",
        "jump 2026-05-01T12:00?, power off, jump 2026-06-01T12:00, is off, wait 1d, is 100",
        "jump 2026-05-01T12:00?, brightness 70, jump 2026-06-01T12:00, is 70, wait 9h, is 40",
        "jump 2026-05-01T12:00?, brightness 70, wait 1d, jump 2026-06-01T12:00, is 100",
    };
    follow(stories, COUNT(stories));
}

static void a_sleep_fades_to_off_and_never_adds_light(void **state)
{
    static const char *const stories[] = {
        "sleep 40m, shows 100, wait 10m, shows 75, is 100, wait 29m, shows 2.5, wait 1m, is off",
        "sleep 40m, wait 18h, is off, wait 1h, shows 40, wait 1h, shows 100",
        "brightness 60, sleep 30m, wait 15m, shows 30, wait 15m, power on, shows 60",
        "sleep 40m, wait 20m, sleep 10m, shows 50, wait 5m, shows 25, wait 5m, is off",
        "sleep 10m, wait 5m, sleep 1h, wait 30m, shows 25",
        /* What ends it. */
        "sleep 40m, wait 20m, sleep off, shows 100, wait 1h, shows 100",
        "sleep 40m, wait 20m, power on, shows 100, wait 1h, shows 100",
        "sleep 40m, wait 20m, power on 5m, shows 100, wait 1h, shows 100",
        "sleep 40m, wait 20m, brightness 70, shows 70, wait 1h, shows 70",
        "sleep 40m, power off 5m, wait 5m, shows 100",
        "power off, sleep off, is off",
        /* The schedule, and other choices. */
        "wait 470m, sleep 100m, wait 11m, shows 40, wait 69m, shows 20",
        "wait 650m, sleep 30m, wait 5m, shows 20, wait 5m, is off, wait 8h, shows 40",
        "power on hold, wait 650m, sleep 40m, wait 20m, shows 20, wait 20m, is off, wait 8h, is 40",
        "power off hold, power on 30m, sleep 10m, wait 10m, is off, wait 1d, is off",
        "power off hold, power on 2h, sleep 10m, power-cut 2026-06-02T12:00, is off",
        "wait 12h, power on, sleep 40m, wait 20m, shows 20, wait 20m, is off, wait 7h, is 40",
        "wait 12h, power on 5m, sleep 40m, wait 20m, shows 20, wait 20m, is off",
        "wait 19h50m, sleep 40m, wait 20m, shows 20",
        "sleep 40m, off 11:00-15:00, is off, wait 3h, shows 100",
        "ramp 20m, wait 19h10m, sleep 10m, wait 5m, shows 10",
        /* The clock. */
        "sleep 40m, wait 10m, jump 2026-07-01T15:00, wait 29m, shows 2.5, wait 1m, is off",
        "sleep 40m, wait 10m, jump 2020-01-01T15:00, wait 10m, shows 50, wait 20m, is off",
        "sleep 40m, jump 2026-06-02T01:00, is off, wait 6h, shows 40",
        /* A restart. */
        "sleep 40m, power-cut 2026-06-01T12:30, shows 25, wait 10m, is off",
        "sleep 40m, restart 2026-06-01T12:20, shows 50, sleep off, shows 100",
        "sleep 40m, power-cut 2026-06-01T14:00, is off, wait 17h, shows 40",
        "sleep 40m, power-cut 2026-06-02T12:00, shows 100",
        "sleep 40m, power-cut 2026-06-01T11:00, is off, wait 3h, is off",
        "sleep 40m, power-cut 2026-06-01T12:01?, is off, jump 2026-06-01T12:35, is off",
        "sleep 40m, power-cut 2026-06-01T12:01?, jump 2026-06-02T12:00, shows 100",
        "sleep 40m, power-cut 1970-01-01T12:00?, is off, wait 21h, shows 100",
        ("jump 2026-05-01T12:00?, sleep 40m, wait 10m, jump 2026-06-01T12:00, "
         "power-cut 2026-06-01T12:10, shows 50"),
    };
    follow(stories, COUNT(stories));
}

static void a_ramp_lies_outside_its_hours(void **state)
{
    static const char *const stories[] = {
        "ramp 20m, wait 7h40m, shows 100, wait 10m, shows 70, is 100, wait 10m, shows 40, is 40",
        "ramp 20m, wait 10h40m, shows 40, wait 15m, shows 10, wait 5m, is off",
        "ramp 20m, wait 18h59m, is off, wait 1m, shows 0, wait 5m, shows 10, wait 15m, shows 40",
        "ramp 20m, wait 20h, shows 40, wait 10m, shows 70, wait 10m, shows 100",
        "ramp 20m, dim 20:00-07:00, wait 19h10m, shows 35, wait 10m, shows 100",
        /* It depends only on the clock. */
        "ramp 20m, power-cut 2026-06-02T07:05, shows 10, power-cut 2026-06-02T08:10, shows 70",
        "ramp 20m, jump 2026-06-05T22:55, shows 10, jump 2026-06-01T19:50, shows 70",
        "ramp 20m, jump 2026-06-05T22:50, power on, jump 2026-06-01T07:05, shows 10",
        /* One that is longer than the gap turns back. */
        ("ramp 1h, dim never, off 13:00-12:00, shows 0, wait 15m, shows 25, wait 15m, shows 50, "
         "wait 15m, shows 25, wait 15m, is off"),
        "ramp 1h, dim 13:00-12:00, wait 30m, shows 70, wait 15m, shows 55, wait 15m, shows 40",
        "ramp 1h, off 13:00-13:01, wait 30m, shows 50, wait 30m, is off, wait 31m, shows 50",
        /* Commands are quick. */
        "ramp 20m, power off, is off, power on, shows 100, brightness 20, shows 20",
        "ramp 20m, wait 19h5m, power on, shows 40, power auto, shows 10",
        "ramp 20m, wait 19h5m, brightness 80, shows 80, power-cut 2026-06-02T07:06, shows 80",
        "ramp 20m, wait 19h5m, brightness 80, brightness auto, shows 10",
        "ramp 20m, wait 19h5m, power on 5m, shows 40, wait 5m, shows 20",
        "ramp 20m, power on, wait 10h50m, shows 20, power on, shows 40, wait 5m, shows 20",
        "ramp 20m, wait 7h50m, brightness 80, shows 80, wait 5m, shows 60, wait 5m, shows 40",
        "ramp 20m, power on hold, wait 10h59m, shows 40, wait 8h2m, shows 40",
        /* It starts from what was chosen. */
        "ramp 20m, brightness 80, wait 7h50m, shows 60",
        "ramp 20m, brightness 10, wait 7h50m, shows 10, wait 12h20m, shows 55",
        "ramp 20m, wait 9h, brightness 80, wait 11h10m, shows 90",
        "ramp 20m, wait 18h, power on, wait 61m, shows 40, wait 1d, shows 2",
    };
    follow(stories, COUNT(stories));
}

static void the_day_has_a_brightness_of_its_own(void **state)
{
    static const char *const stories[] = {
        "day-brightness 70, is 70, wait 9h, is 40, wait 12h, is 70",
        "day-brightness 70, brightness 100, is 100, brightness auto, is 70",
        "day-brightness 30, is 30, wait 9h, is 30",
        "day-brightness 30, brightness 35, wait 9h, is 30",
        "day-brightness 80, ramp 20m, wait 7h50m, shows 60, wait 12h20m, shows 60",
        "day-brightness 60, ramp 20m, wait 9h, brightness 100, wait 11h10m, shows 80",
    };
    follow(stories, COUNT(stories));
}

/* It looks only when the level or the lighting asks for that, as the daemon does. */
static void a_day_of_slow_fades_moves_one_step_at_a_time(void **state)
{
    static const struct {
        const char *off, *dim;
        double ramp, sleep;
        int steps;
    } cases[] = {
        {"23:00-07:00", "20:00-08:00", 1200, 0, 2 * 255},
        {"23:00-07:00", "23:00-07:00", 60, 0, 2 * 255},
        {"22:00-07:00", "sunset-sunrise", 4 * 3600, 0, 2 * 255},
        {"never", "never", 1200, 0, 0},
        {"never", "never", 0, 1800, 255},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct rig rig = start(cases[i].off, cases[i].dim);
        rig.schedule.ramp = cases[i].ramp;
        lighting_sleep(&rig.lighting, 1, cases[i].sleep);
        update(&rig);
        double end = rig.now.date + DAY_SECONDS;
        long shown = 255;
        int steps = 0;
        for (int looks = 0; rig.now.date < end; looks++) {
            double due = fmin(level_due(&rig.lighting, rig.now.date), lighting_due(&rig.lighting));
            pass(&rig, fmin(due, end) - rig.now.date);
            bool on = lighting_light(&rig.lighting).on;
            long level = on ? lround(255 * level_at(&rig.lighting, rig.now.date)) : 0;
            assert_in_range(labs(level - shown), 0, 1);
            assert_in_range(looks, 0, 2100);
            steps += level != shown;
            shown = level;
        }
        assert_int_equal(steps, cases[i].steps);
    }
}

static bool looks_same(struct light a, struct light b)
{
    return a.on == b.on && (!a.on || a.brightness == b.brightness);
}

static void the_outlook_is_what_then_happens(void **state)
{
    static const char *const hours[] = {"never", "23:00-07:00", "Sat 19:00-21:00", "20:00-08:00"};
    static const char *const lengths[] = {"", "hold", "15m", "30h"};
    unsigned short seed[3] = {4, 0, 9};
    int changes = 0;
    for (int round = 0; round < 200; round++) {
        struct rig rig = start(hours[round % 4], hours[round / 4 % 4]);
        rig.schedule.dim_brightness = round % 7 ? 0.4 : 1;
        update(&rig);
        for (int i = 0; i < 3; i++) {
            pass(&rig, (double)(nrand48(seed) % 24) * 900);
            bool on = nrand48(seed) % 2;
            if (nrand48(seed) % 2)
                choose_power(&rig, on ? "on" : "off", lengths[nrand48(seed) % 4]);
            else
                choose_brightness(&rig, (double)(nrand48(seed) % 6) * 20);
        }
        if (round % 5 == 0 && lighting_light(&rig.lighting).on) {
            lighting_sleep(&rig.lighting, 1, 3 * 3600);
            update(&rig);
        }
        struct light light = lighting_light(&rig.lighting);
        struct outlook outlook = lighting_outlook(&rig.lighting, &rig.schedule, LONDON);
        double choice_ends = lighting_power_ends(&rig.lighting);
        double limit = rig.now.date + 16 * DAY_SECONDS;
        while (looks_same(light, lighting_light(&rig.lighting)) && rig.now.date < limit) {
            pass(&rig, 900);
            if (rig.now.date == choice_ends)
                assert_int_equal(lighting_light(&rig.lighting).on, outlook.is_on_after_choice);
        }
        assert_true(outlook.date == (rig.now.date < limit ? rig.now.date : INFINITY));
        if (isfinite(outlook.date)) {
            assert_true(looks_same(outlook.light, lighting_light(&rig.lighting)));
            changes++;
        }
    }
    assert_in_range(changes, 100, 190);
}

static void a_sensor_changes_what_is_saved_at_most_once_an_hour(void **state)
{
    static const struct {
        const char *length;
        int changes;
    } cases[] = {{"1m", 0}, {"15m", 0}, {"1h", 0}, {"2h", 24}};
    for (int i = 0; i < COUNT(cases); i++) {
        struct rig rig = start("never", "never");
        int changes = 0;
        for (int second = 0; second < DAY_SECONDS; second += 30) {
            struct timed_power before = rig.lighting.manual.timed;
            choose_power(&rig, "on", cases[i].length);
            pass(&rig, 30);
            const struct timed_power *after = &rig.lighting.manual.timed;
            changes += after->saved_until != before.saved_until ||
                       after->saved_seconds != before.saved_seconds;
        }
        assert_int_equal(changes, cases[i].changes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dimming_never_brightens),
        cmocka_unit_test(a_timed_choice_lasts_its_time_whatever_the_clock_does),
        cmocka_unit_test(other_choices_survive_a_wrong_clock_but_not_for_ever),
        cmocka_unit_test(a_sleep_fades_to_off_and_never_adds_light),
        cmocka_unit_test(a_ramp_lies_outside_its_hours),
        cmocka_unit_test(the_day_has_a_brightness_of_its_own),
        cmocka_unit_test(a_day_of_slow_fades_moves_one_step_at_a_time),
        cmocka_unit_test(the_outlook_is_what_then_happens),
        cmocka_unit_test(a_sensor_changes_what_is_saved_at_most_once_an_hour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
