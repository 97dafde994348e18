#include "daemon/playlist.h"

#include "unit.h"

static char *three[] = {"a", "b", "c"};
static const struct strings names = {three, COUNT(three)};

static void steps_wrap_both_ways(void **state)
{
    struct playlist playlist = {0};
    assert_false(playlist_loop(&playlist, &names, NULL));
    assert_string_equal(playlist_step(&playlist, -1), "c");
    assert_string_equal(playlist_step(&playlist, 1), "a");
    assert_string_equal(playlist_step(&playlist, 1), "b");
    assert_string_equal(playlist_step(&playlist, -1), "a");
    assert_string_equal(playlist_step(&playlist, -1), "c");
    playlist_finish(&playlist);
}

static void each_scene_gets_its_whole_time(void **state)
{
    struct playlist playlist = {0};
    assert_true(playlist_loop(&playlist, &names, "B"));
    assert_false(playlist_advance(&playlist, 9, 10));
    assert_true(playlist_advance(&playlist, 1, 10));
    assert_string_equal(playlist_step(&playlist, 1), "c");
    assert_false(playlist_advance(&playlist, 9, 10));
    playlist_finish(&playlist);
}

static void a_held_scene_stays_and_keeps_the_place(void **state)
{
    struct playlist playlist = {0};
    playlist_loop(&playlist, &names, "a");
    playlist_hold(&playlist, "b");
    playlist_hold(&playlist, "elsewhere");
    assert_false(playlist_advance(&playlist, 1e6, 10));
    assert_string_equal(playlist_step(&playlist, 1), "c");
    assert_false(playlist.looping);
    playlist_finish(&playlist);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_wrap_both_ways),
        cmocka_unit_test(each_scene_gets_its_whole_time),
        cmocka_unit_test(a_held_scene_stays_and_keeps_the_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
