#include "output/loading_pace.h"

#include "unit.h"

/* A frame begins at `now`, and is submitted at once. */
static void submit(struct loading_pace *pace, double now, double interval)
{
    loading_pace_frame_begun(pace, now, interval);
    loading_pace_frame_submitted(pace, now, now + interval, true);
}

/* Plays a second of punctual frames, with a slice whenever one is due. Returns the strips that were
 * allowed, and counts the slices that did not follow a submit. */
static int play_a_second(double fps, int *stray_slices)
{
    struct loading_pace pace;
    loading_pace_init(&pace);
    int strips = 0;
    *stray_slices = 0;
    for (int frame = 0; frame < fps; frame++) {
        double began = 100 + frame / fps;
        assert_false(loading_pace_delays_frame(&pace, began, false));
        submit(&pace, began, 1 / fps);
        for (double now; (now = fmax(began, loading_pace_next_slice(&pace, true))) < pace.due_at;) {
            loading_pace_slice_begun(&pace, now);
            int allowed = loading_pace_strips(&pace, now, true);
            pace.drew_at = allowed ? now : pace.drew_at;
            strips += allowed;
            *stray_slices += now > began;
        }
        loading_pace_frame_shown(&pace, pace.due_at);
    }
    return strips;
}

static void the_gpus_share_is_much_the_same_at_any_frame_rate(void **state)
{
    static const double rates[] = {1, 5, 10, 20, 25, 30, 50, 60};
    for (int i = 0; i < COUNT(rates); i++) {
        int stray_slices;
        assert_in_range(play_a_second(rates[i], &stray_slices), 40, 80);
        assert_int_equal(stray_slices > 0, rates[i] < 25);
    }
}

static void a_gpu_that_is_behind_gets_strips_only_while_a_frame_waits(void **state)
{
    struct loading_pace pace;
    loading_pace_init(&pace);
    submit(&pace, 100, 1.0 / 30);
    assert_int_equal(loading_pace_strips(&pace, 101, true), 0);
    loading_pace_frame_shown(&pace, 110);
    assert_true(loading_pace_delays_frame(&pace, 110, false));
    assert_true(loading_pace_strips(&pace, 110, true) > 0);
    assert_true(loading_pace_delays_frame(&pace, 119, false));
    assert_false(loading_pace_delays_frame(&pace, 120, false));
    submit(&pace, 120, 1.0 / 30);
    assert_int_equal(loading_pace_strips(&pace, 120, true), 0);
}

static void a_hurried_load_gets_more_until_the_gpu_is_behind(void **state)
{
    struct loading_pace pace;
    loading_pace_init(&pace);
    submit(&pace, 100, 1.0 / 30);
    int strips = loading_pace_strips(&pace, 100, true);
    double seconds = loading_pace_slice_seconds(&pace);
    pace.is_hurried = true;
    assert_true(loading_pace_strips(&pace, 100, true) > 4 * strips);
    assert_true(loading_pace_slice_seconds(&pace) > 2 * seconds);
    assert_int_equal(loading_pace_strips(&pace, 101, true), 0);
}

static void a_trial_that_is_timing_cannot_stop_the_picture(void **state)
{
    struct loading_pace pace;
    loading_pace_init(&pace);
    assert_true(loading_pace_delays_frame(&pace, 100, true));
    assert_false(loading_pace_delays_frame(&pace, 100.1, false));
    assert_false(loading_pace_delays_frame(&pace, 101, true));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_gpus_share_is_much_the_same_at_any_frame_rate),
        cmocka_unit_test(a_gpu_that_is_behind_gets_strips_only_while_a_frame_waits),
        cmocka_unit_test(a_hurried_load_gets_more_until_the_gpu_is_behind),
        cmocka_unit_test(a_trial_that_is_timing_cannot_stop_the_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
