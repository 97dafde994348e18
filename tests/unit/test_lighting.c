/* Choices of power and brightness, as time passes, the clock jumps and the daemon restarts. */
#include "schedule/lighting.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "calendar/date.h"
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
    struct rig rig = {.schedule.dim_brightness = 0.4, .now = {at("2026-06-01T12:00"), 50, false}};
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
    if (!strcmp(verb, "power")) {
        choose_power(rig, word, more);
    } else if (!strcmp(verb, "brightness")) {
        choose_brightness(rig, strtod(word, NULL));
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
        cmocka_unit_test(the_outlook_is_what_then_happens),
        cmocka_unit_test(a_sensor_changes_what_is_saved_at_most_once_an_hour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
