/* The governor against a modelled GPU, whose time for a frame goes with the pixels drawn. */
#include "output/governor.h"

#include "unit.h"

enum { FPS = 30, MINUTE = 60, HOUR = 3600 };

struct tally {
    int late_frames, changes;
};

static double scale_of(const struct governor *governor, bool fading)
{
    return governor_workload(governor, fading).scale;
}

/* `load` is the share of an interval that the scene takes at full size. A fade doubles it. Half of
 * it is an overlay's, in a scene that has one. */
static struct tally play(struct governor *governor, double load, bool fading, double seconds)
{
    struct tally tally = {0};
    while (seconds > 0.5 / FPS) {
        struct workload work = governor_workload(governor, fading);
        double area = (pow(work.scale, 2) + pow(fmin(work.scale, work.overlay_scale), 2)) / 2;
        bool late = load * (fading ? 2 : 1) * area > work.slowdown;
        governor_frame(governor,
                       (struct frame_report){work.slowdown / FPS, late, fading, false, false});
        struct workload next = governor_workload(governor, fading);
        tally.late_frames += late;
        tally.changes += next.scale != work.scale || next.overlay_scale != work.overlay_scale ||
                         next.slowdown != work.slowdown;
        seconds -= work.slowdown / FPS;
    }
    return tally;
}

static void miss(struct governor *governor, int frames)
{
    for (int i = 0; i < frames; i++)
        governor_frame(governor, (struct frame_report){.seconds = 1.0 / FPS, .late = true});
}

/* A redraw of 32 strips, each of which takes `strip` of an interval on top of the scene's load. */
static int redraw(struct governor *governor, double load, double strip)
{
    int late_frames = 0;
    for (int eighths = 0; eighths < 32 * 8;) {
        bool late =
            load + strip / governor->redraw_slowdown > governor_workload(governor, false).slowdown;
        eighths += 8 / governor->redraw_slowdown;
        governor_frame(governor, (struct frame_report){1.0 / FPS, late, false, true, false});
        late_frames += late;
    }
    return late_frames;
}

static struct governor with_overlay(double load, double seconds)
{
    struct governor governor;
    governor_init(&governor);
    governor_new_scene(&governor, SCENE_WITH_OVERLAY, 0);
    play(&governor, load, false, seconds);
    return governor;
}

static void assert_workload(const struct governor *governor, bool fading, struct workload expected)
{
    struct workload found = governor_workload(governor, fading);
    assert_near(found.scale, expected.scale, 1e-6);
    assert_near(found.overlay_scale, expected.overlay_scale, 1e-6);
    assert_near(found.slowdown, expected.slowdown, 1e-6);
}

static struct governor after(double load, double seconds)
{
    struct governor governor;
    governor_init(&governor);
    play(&governor, load, false, seconds);
    return governor;
}

#define assert_scale(governor, fading, expected)                                                   \
    assert_near(scale_of(governor, fading), expected, 1e-6)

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
    for (int i = 0; i < 15; i++) {
        miss(&governor, 1);
        play(&governor, 0.5, false, 0.2);
    }
    assert_scale(&governor, false, 0.85);
}

static void a_size_that_fails_is_tried_ever_more_rarely(void **state)
{
    static const int waits[] = {10, 40, 160, 640, 2560, HOUR, HOUR};
    struct governor governor = after(0.5, 0);
    for (int i = 0; i < COUNT(waits); i++) {
        miss(&governor, 3);
        play(&governor, 0.5, false, waits[i] - 1);
        assert_scale(&governor, false, 0.85);
        play(&governor, 0.5, false, 1.2);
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

/* Whatever its cause, and even if a smaller size would not help. */
static void an_expensive_second_that_keeps_coming_changes_nothing(void **state)
{
    static const double periods[] = {4, 5, 7.3, 20, 60};
    for (int i = 0; i < COUNT(periods); i++) {
        struct governor governor = after(0.8, 1);
        int changes = 0;
        for (int round = 0; round < 100; round++)
            changes += play(&governor, 100, false, 1).changes +
                       play(&governor, 0.8, false, periods[i] - 1).changes;
        assert_int_equal(changes, 0);
    }
}

static void nor_does_it_stop_a_small_picture_from_growing(void **state)
{
    struct governor governor = after(100, 2);
    assert_scale(&governor, false, 0.25);
    governor_new_scene(&governor, SCENE_PLAIN, 0);
    for (int round = 0; round < 60; round++) {
        play(&governor, 0.8, false, 4);
        miss(&governor, 30);
    }
    assert_scale(&governor, false, 1);
}

static void a_few_very_long_frames_are_lasting_trouble(void **state)
{
    struct governor governor = after(0.5, MINUTE);
    for (int i = 0; i < 3; i++) {
        assert_scale(&governor, false, 1);
        governor_frame(&governor, (struct frame_report){.seconds = 1.5, .late = true});
    }
    assert_scale(&governor, false, 0.85);
}

static void a_passing_stall_is_soon_over_however_long_the_scene_has_run(void **state)
{
    struct governor governor = after(1.2, 1.5 * HOUR);
    for (int i = 0; i < 10; i++) {
        miss(&governor, 5 * FPS);
        assert_scale(&governor, false, 0.25);
        play(&governor, 1.2, false, MINUTE);
        assert_scale(&governor, false, 0.85);
        play(&governor, 1.2, false, 30 * MINUTE);
    }
}

static void a_redraw_that_does_not_fit_is_slowed_and_nothing_else_is(void **state)
{
    struct governor governor = with_overlay(0.7, 20);
    assert_int_equal(redraw(&governor, 0.7, 1), 4);
    assert_int_equal(governor.redraw_slowdown, 4);
    play(&governor, 0.7, false, 20);
    assert_int_equal(redraw(&governor, 0.7, 1), 0);
    assert_workload(&governor, false, (struct workload){1, 1, 1});

    play(&governor, 0.7, false, 21 * MINUTE);
    assert_int_equal(governor.redraw_slowdown, 1);
}

static void a_redraw_that_never_ends_and_never_fits_costs_frame_rate(void **state)
{
    struct governor governor = with_overlay(0.7, 20);
    redraw(&governor, 0.7, 4);
    assert_int_equal(governor.redraw_slowdown, 8);
    assert_workload(&governor, false, (struct workload){1, 1, 1.5});
}

static void a_scene_with_an_overlay_loses_its_sharpness_last(void **state)
{
    static const struct {
        double load;
        struct workload expected;
    } cases[] = {{0.9, {1, 1, 1}},   {1.4, {1, 1, 1.5}}, {1.9, {1, 0.7, 1.5}}, {2.6, {1, 0.7, 2}},
                 {3.1, {1, 0.5, 2}}, {5, {0.7, 0.5, 2}}, {100, {0.25, 0.5, 2}}};
    for (int i = 0; i < COUNT(cases); i++) {
        struct governor governor = with_overlay(cases[i].load, 3);
        assert_workload(&governor, false, cases[i].expected);
    }
}

static void a_fade_between_overlays_falls_to_twenty_frames_a_second(void **state)
{
    struct governor governor = with_overlay(0.7, MINUTE);
    governor_new_scene(&governor, SCENE_WITH_OVERLAY, 0);
    assert_int_equal(play(&governor, 0.7, true, 3).late_frames, 3);
    assert_workload(&governor, true, (struct workload){1, 1, 1.5});
    assert_workload(&governor, false, (struct workload){1, 1, 1});
}

static void one_frame_that_is_far_too_late_shrinks_a_fades_overlay(void **state)
{
    struct governor governor = with_overlay(0.7, MINUTE);
    governor_new_scene(&governor, SCENE_WITH_OVERLAY, 0);
    struct frame_report frame = {2.0 / FPS, .late = true, .fading = true};
    governor_frame(&governor, frame);
    assert_workload(&governor, true, (struct workload){1, 1, 1});
    frame.is_far_too_late = true;
    governor_frame(&governor, frame);
    assert_workload(&governor, true, (struct workload){1, 0.7, 1.5});
    assert_workload(&governor, false, (struct workload){1, 1, 1});
}

static void a_heavy_shader_leaves_nothing_to_the_scenes_after_it(void **state)
{
    for (enum scene_kind next = SCENE_PLAIN; next < SCENE_KINDS; next++) {
        struct governor governor = with_overlay(0.7, MINUTE);
        governor_new_scene(&governor, SCENE_PLAIN, 0.4);
        assert_scale(&governor, true, 0.35);
        assert_scale(&governor, false, 0.35);
        play(&governor, 7, true, 3);
        play(&governor, 7, false, MINUTE);

        governor_new_scene(&governor, next, 0);
        assert_scale(&governor, true, 0.35);
        assert_workload(&governor, false, (struct workload){1, 1, 1});
        governor_new_scene(&governor, SCENE_PLAIN, 0);
        assert_workload(&governor, true, (struct workload){1, 1, 1});
    }
}

static void a_lighter_scene_gets_its_size_back(void **state)
{
    struct governor governor = after(3, 20 * MINUTE);
    play(&governor, 0.5, false, MINUTE);
    assert_scale(&governor, false, 0.5);
    governor_new_scene(&governor, SCENE_PLAIN, 0);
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
    governor_new_scene(&governor, SCENE_PLAIN, 0);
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
        assert_int_equal(governor.heat_slowdown, readings[i].slowdown);
    }
}

static void the_size_does_not_grow_while_it_is_hot(void **state)
{
    struct governor governor = after(1.2, 2 * MINUTE);
    governor_temperature(&governor, 81);
    governor_new_scene(&governor, SCENE_PLAIN, 0);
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
        cmocka_unit_test(an_expensive_second_that_keeps_coming_changes_nothing),
        cmocka_unit_test(nor_does_it_stop_a_small_picture_from_growing),
        cmocka_unit_test(a_few_very_long_frames_are_lasting_trouble),
        cmocka_unit_test(a_redraw_that_does_not_fit_is_slowed_and_nothing_else_is),
        cmocka_unit_test(a_redraw_that_never_ends_and_never_fits_costs_frame_rate),
        cmocka_unit_test(a_scene_with_an_overlay_loses_its_sharpness_last),
        cmocka_unit_test(a_fade_between_overlays_falls_to_twenty_frames_a_second),
        cmocka_unit_test(one_frame_that_is_far_too_late_shrinks_a_fades_overlay),
        cmocka_unit_test(a_heavy_shader_leaves_nothing_to_the_scenes_after_it),
        cmocka_unit_test(a_passing_stall_is_soon_over_however_long_the_scene_has_run),
        cmocka_unit_test(a_lighter_scene_gets_its_size_back),
        cmocka_unit_test(a_fade_has_a_scale_of_its_own_from_its_first_frame),
        cmocka_unit_test(a_fade_starts_from_the_scenes_size),
        cmocka_unit_test(heat_slows_the_rate_until_it_has_well_passed),
        cmocka_unit_test(the_size_does_not_grow_while_it_is_hot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
