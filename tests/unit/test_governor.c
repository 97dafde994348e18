/* The governor against a modelled GPU, whose time for a frame goes with the pixels drawn. */
#include "output/governor.h"

#include "unit.h"

enum { FPS = 30, MINUTE = 60, HOUR = 3600 };

struct tally {
    int late_frames, changes;
};

/* `load` is the share of an interval that the scene takes at full size. A fade doubles it. */
static struct tally play(struct governor *governor, double load, bool fading, double seconds)
{
    struct tally tally = {0};
    for (long i = 0; i < lround(seconds * FPS); i++) {
        double scale = governor_scale(governor, fading);
        bool late = load * (fading ? 2 : 1) * scale * scale > 1;
        governor_frame(governor, late, fading, 1.0 / FPS);
        tally.late_frames += late;
        tally.changes += governor_scale(governor, fading) != scale;
    }
    return tally;
}

static void miss(struct governor *governor, int frames)
{
    for (int i = 0; i < frames; i++)
        governor_frame(governor, true, false, 1.0 / FPS);
}

static struct governor after(double load, double seconds)
{
    struct governor governor;
    governor_init(&governor);
    play(&governor, load, false, seconds);
    return governor;
}

#define assert_scale(governor, fading, expected)                                                   \
    assert_near(governor_scale(governor, fading), expected, 1e-6)

static void finds_the_largest_size_that_fits_within_a_second(void **state)
{
    static const double cases[][2] = {{0.9, 1}, {1.2, 0.85}, {2, 0.7},
                                      {3, 0.5}, {8, 0.35},   {100, 0.25}};
    for (int i = 0; i < COUNT(cases); i++) {
        struct governor governor = after(cases[i][0], 1);
        assert_scale(&governor, false, cases[i][1]);
    }
}

static void stray_misses_are_forgiven(void **state)
{
    struct governor governor = after(0.5, 1);
    for (int i = 0; i < 1000; i++) {
        miss(&governor, 2);
        assert_scale(&governor, false, 1);
        play(&governor, 0.5, false, 2);
    }
}

static void frequent_misses_add_up(void **state)
{
    struct governor governor = after(0.5, 1);
    for (int i = 0; i < 4; i++) {
        miss(&governor, 1);
        play(&governor, 0.5, false, 0.2);
    }
    assert_scale(&governor, false, 0.85);
}

static void a_size_that_fails_is_tried_ever_more_rarely(void **state)
{
    static const int waits[] = {10, 40, 160, 640, 2560, HOUR, HOUR};
    struct governor governor = after(0.5, 1);
    for (int i = 0; i < COUNT(waits); i++) {
        miss(&governor, 3);
        play(&governor, 0.5, false, waits[i] - 1);
        assert_scale(&governor, false, 0.85);
        play(&governor, 0.5, false, 2);
        assert_scale(&governor, false, 1);
    }
}

static void a_heavy_scene_settles(void **state)
{
    struct governor governor = after(3, HOUR);
    struct tally tally = play(&governor, 3, false, 10 * HOUR);
    assert_in_range(tally.changes, 2, 2 * 10);
    assert_in_range(tally.late_frames, 3, 3 * 10);
}

/* As with a slow pass, which fits beside the scene only at a smaller size. */
static void work_that_comes_every_half_minute_does_not_make_it_oscillate(void **state)
{
    struct governor governor = after(0.8, 1);
    int changes = 0;
    for (int i = 0; i < 2 * 120; i++)
        changes += play(&governor, 0.8, false, 29).changes + play(&governor, 1.2, false, 1).changes;
    assert_in_range(changes, 1, 15);
}

static void a_passing_stall_is_soon_over_however_long_the_scene_has_run(void **state)
{
    struct governor governor = after(1.2, 1.5 * HOUR);
    for (int i = 0; i < 10; i++) {
        miss(&governor, 30);
        assert_scale(&governor, false, 0.25);
        play(&governor, 1.2, false, MINUTE);
        assert_scale(&governor, false, 0.85);
        play(&governor, 1.2, false, 30 * MINUTE);
    }
}

static void a_lighter_scene_gets_its_size_back(void **state)
{
    struct governor governor = after(3, 20 * MINUTE);
    play(&governor, 0.5, false, MINUTE);
    assert_scale(&governor, false, 0.5);
    governor_new_scene(&governor);
    play(&governor, 0.5, false, 31);
    assert_scale(&governor, false, 1);
}

static void a_fade_has_a_scale_of_its_own_from_its_first_frame(void **state)
{
    struct governor governor = after(0.9, MINUTE);
    assert_int_equal(play(&governor, 0.9, true, 3).late_frames, 6);
    assert_scale(&governor, true, 0.7);
    assert_scale(&governor, false, 1);

    play(&governor, 0.9, false, 10 * MINUTE);
    governor_new_scene(&governor);
    struct tally second = play(&governor, 0.9, true, 3);
    assert_int_equal(second.late_frames + second.changes, 0);
}

static void a_fade_starts_from_the_scenes_size(void **state)
{
    struct governor governor = after(3, 1);
    assert_scale(&governor, true, 0.5);
    assert_int_equal(play(&governor, 3, true, 3).late_frames, 3);
    assert_scale(&governor, true, 0.35);
}

static void heat_slows_the_rate_until_it_has_well_passed(void **state)
{
    static const struct {
        double celsius;
        int slowdown;
    } readings[] = {{60, 1}, {79.9, 1}, {80, 2}, {79, 2},   {83.9, 2}, {75, 2}, {84, 4},
                    {80, 4}, {79.9, 2}, {83, 2}, {74.9, 1}, {79, 1},   {90, 4}, {50, 1}};
    struct governor governor = after(0.5, 1);
    for (int i = 0; i < COUNT(readings); i++) {
        governor_temperature(&governor, readings[i].celsius);
        assert_int_equal(governor.slowdown, readings[i].slowdown);
    }
}

static void the_size_does_not_grow_while_it_is_hot(void **state)
{
    struct governor governor = after(1.2, 2 * MINUTE);
    governor_temperature(&governor, 81);
    governor_new_scene(&governor);
    assert_int_equal(play(&governor, 0.6, false, HOUR).changes, 0);
    governor_temperature(&governor, 60);
    play(&governor, 0.6, false, 11);
    assert_scale(&governor, false, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_largest_size_that_fits_within_a_second),
        cmocka_unit_test(stray_misses_are_forgiven),
        cmocka_unit_test(frequent_misses_add_up),
        cmocka_unit_test(a_size_that_fails_is_tried_ever_more_rarely),
        cmocka_unit_test(a_heavy_scene_settles),
        cmocka_unit_test(work_that_comes_every_half_minute_does_not_make_it_oscillate),
        cmocka_unit_test(a_passing_stall_is_soon_over_however_long_the_scene_has_run),
        cmocka_unit_test(a_lighter_scene_gets_its_size_back),
        cmocka_unit_test(a_fade_has_a_scale_of_its_own_from_its_first_frame),
        cmocka_unit_test(a_fade_starts_from_the_scenes_size),
        cmocka_unit_test(heat_slows_the_rate_until_it_has_well_passed),
        cmocka_unit_test(the_size_does_not_grow_while_it_is_hot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
