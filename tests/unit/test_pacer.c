/* The pacer in a screen's frame loop, against modelled displays and GPUs. */
#include "output/pacer.h"

#include "unit.h"

static const double TEN_YEARS = 315576000;
static const double WAKE_JITTER = 0.003;

struct rig {
    struct pacer pacer;
    double refresh; /* what the display really runs at; 0 if it shows a frame at once */
    double now, drawn_for, shown_at;
    int frames, late_frames;
};

/* The loop wakes up to WAKE_JITTER late, by amounts that never repeat. */
static double wake(const struct rig *rig, double time)
{
    return fmax(rig->now, time) + WAKE_JITTER * wrap(rig->frames * M_SQRT2, 1);
}

/* Returns the seconds since the frame before was shown. */
static double frame(struct rig *rig, double gpu_seconds)
{
    double before = rig->shown_at;
    rig->drawn_for = pacer_begin_frame(&rig->pacer, rig->now);
    double ready = fmax(wake(rig, pacer_present_time(&rig->pacer)), rig->now + gpu_seconds);
    rig->shown_at = rig->refresh > 0 ? ceil(ready * rig->refresh) / rig->refresh : ready;
    rig->late_frames += pacer_shown(&rig->pacer, rig->shown_at);
    rig->frames++;
    rig->now = wake(rig, rig->shown_at);
    return rig->shown_at - before;
}

static int refreshes_for_frame(struct rig *rig, double gpu_seconds)
{
    return (int)lround(frame(rig, gpu_seconds) * rig->refresh);
}

/* With one frame on the screen, after a long uptime. */
static struct rig running(double mode_refresh, double real_refresh, double fps)
{
    struct rig rig = {.refresh = real_refresh, .now = TEN_YEARS + 0.004};
    pacer_set_rate(&rig.pacer, mode_refresh, fps);
    frame(&rig, 0);
    return rig;
}

static void the_cadence_is_even(void **state)
{
    static const struct {
        double refresh, fps;
        int refreshes;
    } cases[] = {{60, 30, 2},  {59.94, 30, 2}, {60.05, 30, 2}, {50, 30, 2},
                 {75, 30, 3},  {60, 60, 1},    {50, 60, 1},    {24, 30, 1},
                 {120, 30, 4}, {60, 24, 3},    {60, 25, 3},    {60, 7.5, 8},
                 {60, 240, 1}, {60, 1, 60},    {60.05, 1, 60}, {60, 0.25, 240}};
    for (int i = 0; i < COUNT(cases); i++) {
        struct rig rig = running(cases[i].refresh, cases[i].refresh, cases[i].fps);
        for (int n = 0; n < 2000; n++) {
            assert_int_equal(refreshes_for_frame(&rig, 0.002), cases[i].refreshes);
            assert_near(rig.drawn_for, rig.shown_at, 1e-4);
        }
        assert_int_equal(rig.late_frames, 0);
    }
}

static void a_display_that_runs_off_its_mode_is_followed(void **state)
{
    static const double pairs[][2] = {{60, 59.94}, {59.94, 60}};
    for (int i = 0; i < COUNT(pairs); i++) {
        struct rig rig = running(pairs[i][0], pairs[i][1], 30);
        for (int n = 0; n < 100000; n++)
            assert_int_equal(refreshes_for_frame(&rig, 0.002), 2);
        assert_int_equal(rig.late_frames, 0);
    }
}

static void the_gpu_has_nearly_the_whole_interval(void **state)
{
    struct rig rig = running(60, 60, 30);
    for (int n = 0; n < 100; n++)
        assert_int_equal(refreshes_for_frame(&rig, 0.030), 2);
    assert_int_equal(rig.late_frames, 0);
}

static void instant_flips_do_not_run_away(void **state)
{
    struct rig rig = running(60, 0, 30);
    double start = rig.shown_at;
    for (int n = 0; n < 3000; n++)
        frame(&rig, 0.001);
    assert_near(rig.shown_at - start, 100, 0.3);
    assert_int_equal(rig.late_frames, 0);
}

static void a_late_frame_counts_once_and_is_not_made_up_for(void **state)
{
    struct rig rig = running(60, 60, 30);
    assert_int_equal(refreshes_for_frame(&rig, 0.040), 3);
    assert_int_equal(rig.late_frames, 1);
    assert_int_equal(refreshes_for_frame(&rig, 1.005), 61);
    for (int n = 0; n < 10; n++)
        assert_int_equal(refreshes_for_frame(&rig, 0.002), 2);
    assert_int_equal(rig.late_frames, 2);
}

static void a_slow_gpu_is_late_every_time(void **state)
{
    static const double refreshes[] = {60, 0};
    for (int i = 0; i < COUNT(refreshes); i++) {
        struct rig rig = running(60, refreshes[i], 30);
        for (int n = 0; n < 100; n++)
            frame(&rig, 0.045);
        assert_int_equal(rig.late_frames, 100);
    }
}

static void the_first_frame_after_a_rest_is_prompt_and_not_late(void **state)
{
    struct rig rig = running(60, 60, 30);
    pacer_begin_frame(&rig.pacer, rig.now);
    pacer_skip_frame(&rig.pacer);
    double woken = rig.now += 3600.007;
    frame(&rig, 0.020);
    assert_true(rig.drawn_for == woken && rig.shown_at < woken + 0.020 + 1 / 60.0);
    assert_int_equal(refreshes_for_frame(&rig, 0.002), 2);
    assert_int_equal(rig.late_frames, 0);
}

static void waking_at_once_does_not_beat_the_rate(void **state)
{
    struct rig rig = running(60, 60, 10);
    for (int n = 0; n < 10; n++) {
        pacer_begin_frame(&rig.pacer, rig.now);
        pacer_skip_frame(&rig.pacer);
        assert_int_equal(refreshes_for_frame(&rig, 0.002), 6);
    }
}

static void a_new_rate_holds_from_the_next_frame(void **state)
{
    struct rig rig = running(60, 60, 30);
    pacer_set_rate(&rig.pacer, 60, 15);
    assert_int_equal(refreshes_for_frame(&rig, 0.002), 4);
    pacer_set_rate(&rig.pacer, 60, 30);
    assert_int_equal(refreshes_for_frame(&rig, 0.002), 2);
    assert_int_equal(rig.late_frames, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cadence_is_even),
        cmocka_unit_test(a_display_that_runs_off_its_mode_is_followed),
        cmocka_unit_test(the_gpu_has_nearly_the_whole_interval),
        cmocka_unit_test(instant_flips_do_not_run_away),
        cmocka_unit_test(a_late_frame_counts_once_and_is_not_made_up_for),
        cmocka_unit_test(a_slow_gpu_is_late_every_time),
        cmocka_unit_test(the_first_frame_after_a_rest_is_prompt_and_not_late),
        cmocka_unit_test(waking_at_once_does_not_beat_the_rate),
        cmocka_unit_test(a_new_rate_holds_from_the_next_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
