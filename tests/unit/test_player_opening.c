/* What the player does while a scene's opening is up. */
#include "player_rig.h"

enum { A, B, C, CLIENT = 7 };

static char *abc[] = {"a", "b", "c"};
static const struct player_config CONFIG = {
    .playlist = {abc, COUNT(abc)}, .duration = 1e6, .fade = 60, .restart_after = 1e6};

static void open_with(struct rig *rig, struct files files)
{
    rig_start(rig, &files, &CONFIG, NULL);
    rig_set_screen(rig, true);
    rig_load(rig, EVENT_LOADED);
    assert_true(playback_is_opening(rig->player.show.current));
    assert_int_equal(rig->player.load.reason, LOAD_FULL);
}

static int start(void **state)
{
    open_with(*state = xcalloc(1, sizeof(struct rig)), (struct files){{GOOD, GOOD, GOOD}, {0}});
    return 0;
}

static int finish(void **state)
{
    rig_finish(*state);
    free(*state);
    return 0;
}

static void ask(struct rig *rig, struct player_event event)
{
    event.request = CLIENT;
    rig_send(rig, event);
}

static void the_full_scene_carries_on_from_it_in_a_short_fade(void **state)
{
    struct rig *rig = *state;
    const struct show *show = &rig->player.show;
    rig_tick(rig, 30);
    assert_near(player_suspect(&rig->player)->seconds_shown, 0, 0);
    int announcements = rig->announcements;
    rig_load(rig, EVENT_LOADED);
    assert_false(playback_is_opening(show->current));
    rig_tick(rig, 1.9);
    assert_true(player_is_opening(&rig->player));
    rig_tick(rig, 0.2);
    assert_false(player_is_opening(&rig->player) || player_is_changing(&rig->player));
    assert_near(show->current->time, 32.1, 1e-9);
    assert_near(rig->player.selection.playlist.elapsed, 32.1, 1e-9);
    assert_int_equal(rig->announcements, announcements);
}

static void a_request_that_needs_no_compiling_leaves_the_load_running(void **state)
{
    struct rig *rig = *state;
    struct playback *full = playback_ref(rig->player.show.pending);
    rig_load(rig, EVENT_PROVEN);
    ask(rig, (struct player_event){EVENT_SET, .setting = {"level", "4"}});
    ask(rig, (struct player_event){EVENT_HOLD, .name = "a"});
    assert_int_equal(rig->answers, 2);
    assert_near(rig->player.show.current->values[0].numbers[0], 4, 0);
    rig_settle(rig);
    assert_ptr_equal(rig->player.show.current, full);
    assert_near(full->values[0].numbers[0], 4, 0);
    assert_string_equal(rig->player.selection.choices.held, "a");
    playback_unref(full);
}

static void any_other_is_answered_by_the_full_scene(void **state)
{
    struct rig *rig = *state;
    const struct player_event requests[] = {{EVENT_SET, .setting = {"style", "blue"}},
                                            {EVENT_DATE, .date = {1e9, true}},
                                            {.type = EVENT_RELOAD}};
    for (int i = 0; i < COUNT(requests); i++) {
        assert_true(playback_is_opening(rig->player.show.current));
        ask(rig, requests[i]);
        assert_int_equal(rig->answers, i);
        rig_load(rig, EVENT_LOADED);
        assert_int_equal(rig->answer.type, ACTION_REPLY);
        assert_false(playback_is_opening(rig->player.show.current));
        assert_int_equal(rig->player.show.current->values[STYLE].choice, 1);
        rig_set_screen(rig, false);
        rig_set_screen(rig, true);
        rig_load(rig, EVENT_LOADED);
    }
}

static void an_edit_or_another_scene_is_loaded_in_full(void **state)
{
    struct rig *rig = *state;
    const struct show *show = &rig->player.show;
    rig_save_file(rig, A, GOOD);
    rig_tick(rig, 0);
    assert_ptr_equal(show->pending->scene, rig->player.catalogue.entries[A].scene);
    assert_false(playback_is_opening(show->pending));
    ask(rig, (struct player_event){EVENT_STEP, .direction = 1});
    assert_string_equal(show->pending->scene->name, "b");
    assert_false(playback_is_opening(show->pending));
}

static void it_is_no_proof_of_a_choice(void **state)
{
    struct rig *rig = *state;
    ask(rig, (struct player_event){EVENT_SET, .setting = {"style", "broken"}});
    rig_settle(rig);
    assert_int_equal(rig->answer.type, ACTION_REFUSE);
    assert_false(playback_is_opening(rig->player.show.current));
    assert_string_equal(rig_playing(rig), "a");
    assert_null(strstr(rig->disk, "broken"));
}

static void it_comes_again_whenever_a_screen_is_lit(void **state)
{
    struct rig *rig = *state;
    for (int i = 0; i < 2; i++) { /* the first time, the screen goes while the opening is up */
        rig_set_screen(rig, false);
        assert_false(player_is_opening(&rig->player));
        rig_set_screen(rig, true);
        assert_true(playback_is_opening(rig->player.show.pending));
        rig_settle(rig);
        assert_false(playback_is_opening(rig->player.show.current));
    }
}

static void a_full_scene_that_fails_takes_its_opening_with_it(void **state)
{
    struct rig rig;
    open_with(&rig, (struct files){{DOES_NOT_COMPILE, DOES_NOT_COMPILE}, {0}});
    rig_load(&rig, EVENT_LOADED);
    assert_contains(rig.player.catalogue.entries[A].error, "does not compile");
    assert_string_equal(rig_playing(&rig), "b");
    rig_settle(&rig);
    assert_contains(rig.player.catalogue.entries[B].error, "does not compile");
    assert_null(rig.player.show.current);
    rig_finish(&rig);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, start, finish)
    const struct CMUnitTest tests[] = {
        TEST(the_full_scene_carries_on_from_it_in_a_short_fade),
        TEST(a_request_that_needs_no_compiling_leaves_the_load_running),
        TEST(any_other_is_answered_by_the_full_scene),
        TEST(an_edit_or_another_scene_is_loaded_in_full),
        TEST(it_is_no_proof_of_a_choice),
        TEST(it_comes_again_whenever_a_screen_is_lit),
        cmocka_unit_test(a_full_scene_that_fails_takes_its_opening_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
