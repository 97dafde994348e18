#include "scene/show.h"

#include "unit.h"

enum { SPEED, DIRECTION };

static const double FRAME = 1.0 / 30;
static const double TEN_YEARS = 315576000;
static const double RATE = 0.0123;

static struct scene scene = {
    .references = 1,
    .parameters = {{.name = "speed", .high = 10}, {.name = "direction", .type = PARAMETER_ANGLE}},
    .parameter_count = 2,
    .phases = {{"drift", 0.0123, 1, SPEED, DIRECTION}},
    .phase_count = 1,
};

static struct value values[PARAMETER_LIMIT];

static struct playback *start(double direction, double time)
{
    values[SPEED] = (struct value){NO_CHOICE, {1}};
    values[DIRECTION] = (struct value){NO_CHOICE, {direction}};
    return playback_create(&scene, values, time);
}

/* How far the shader sees the phase move along x in one frame. */
static double step(struct playback *playback)
{
    double before = playback->phases[0].now[0];
    playback_advance(playback, FRAME, false);
    double now = playback->phases[0].now[0];
    assert_true(now >= 0 && now <= 1);
    return remainder(now - before, 1);
}

static void steps_stay_even_through_wraps_after_ten_years(void **state)
{
    struct playback *playback = start(180, TEN_YEARS);
    for (int frame = 0; frame < 3 / RATE / FRAME; frame++)
        assert_near(step(playback), -RATE * FRAME, 1e-7);
    playback_unref(playback);
}

static void playing_and_seeking_agree(void **state)
{
    struct playback *played = start(30, 0);
    struct playback *sought = start(30, 3600);
    for (int frame = 0; frame < 3600 * 30; frame++)
        playback_advance(played, FRAME, false);
    assert_near(played->phases[0].now[0], sought->phases[0].now[0], 1e-6);
    assert_near(played->phases[0].now[1], fmod(RATE * 3600 / 2, 1), 1e-6);
    playback_unref(played);
    playback_unref(sought);
}

static void a_new_speed_eases_in_without_a_jump(void **state)
{
    struct playback *playback = start(0, TEN_YEARS);
    values[SPEED].numbers[0] = 10;
    playback_ease_to(playback, values);
    double last = RATE * FRAME;
    for (int frame = 0; frame < 40; frame++) {
        double moved = step(playback);
        assert_near(moved, last, 0.5 * RATE * FRAME);
        last = moved;
    }
    assert_near(last, 10 * RATE * FRAME, 1e-7);
    assert_false(playback_is_easing(playback));
    playback_unref(playback);
}

static void an_angle_turns_the_short_way(void **state)
{
    struct playback *playback = start(350, 0);
    values[DIRECTION].numbers[0] = 10;
    playback_ease_to(playback, values);
    playback_advance(playback, PARAMETER_EASE_SECONDS / 2, true);
    assert_near(playback->parameters[DIRECTION].now[0], 0, 1e-4);
    assert_near(playback->time, 0, 0);
    playback_unref(playback);
}

static void a_fade_ends_even_when_paused_and_hurries_for_the_next(void **state)
{
    struct show show;
    show_init(&show, 0);
    show_propose(&show, start(0, 0));
    show_accept(&show, 10);
    assert_null(show.previous); /* the first scene has nothing to fade from */

    show.paused = true;
    show_propose(&show, start(0, 0));
    show_accept(&show, 10);
    show_advance(&show, 4);
    assert_near(show.fade, 0.4, 1e-9);
    show_propose(&show, start(0, 0));
    show_advance(&show, 0.3);
    assert_null(show.previous);
    assert_near(show.current->time, 0, 0);
    show_finish(&show);
    assert_int_equal(scene.references, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_stay_even_through_wraps_after_ten_years),
        cmocka_unit_test(playing_and_seeking_agree),
        cmocka_unit_test(a_new_speed_eases_in_without_a_jump),
        cmocka_unit_test(an_angle_turns_the_short_way),
        cmocka_unit_test(a_fade_ends_even_when_paused_and_hurries_for_the_next),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
