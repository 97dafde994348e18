/* Particular stories. test_player_invariants.c has what must hold in all of them. */
#include "player_rig.h"

enum { A, B, C, D, E, CLIENT = 7 };

static const struct files FILES = {{GOOD, GOOD, GOOD, DOES_NOT_COMPILE, UNREADABLE, GOOD}, {0}};
static char *abc[] = {"a", "b", "c"};
static const struct player_config CONFIG = {
    .playlist = {abc, COUNT(abc)}, .duration = DURATION, .fade = 1, .restart_after = 1000};

static void light(struct rig *rig)
{
    rig_set_screen(rig, true);
    rig_settle(rig);
}

static int start(void **state)
{
    struct rig *rig = *state = xcalloc(1, sizeof *rig);
    rig_start(rig, &FILES, &CONFIG, NULL);
    light(rig);
    return 0;
}

static int finish(void **state)
{
    rig_finish(*state);
    free(*state);
    return 0;
}

static void restart(struct rig *rig)
{
    AUTO_FREE char *disk = xstrdup(rig->disk);
    struct files files = rig->files;
    rig_finish(rig);
    rig_start(rig, &files, &CONFIG, disk);
}

/* Returns whether it succeeded. */
static bool ask(struct rig *rig, struct player_event event)
{
    int answers = rig->answers;
    event.request = CLIENT;
    rig_send(rig, event);
    while (rig->player.show.pending)
        rig_load(rig, EVENT_LOADED);
    assert_int_equal(rig->answers, answers + 1);
    return rig->answer.type != ACTION_REFUSE;
}

static bool hold(struct rig *rig, const char *name)
{
    return ask(rig, (struct player_event){EVENT_HOLD, .name = name});
}

static bool step(struct rig *rig, int direction)
{
    return ask(rig, (struct player_event){EVENT_STEP, .direction = direction});
}

static bool set(struct rig *rig, const char *key, const char *value)
{
    return ask(rig, (struct player_event){EVENT_SET, .setting = {key, value}});
}

static bool loop(struct rig *rig, const char *list)
{
    struct strings names = {0};
    strings_split(&names, list, " ");
    bool ok = ask(rig, (struct player_event){EVENT_LOOP, .names = &names});
    strings_finish(&names);
    return ok;
}

static bool play(struct rig *rig, bool works)
{
    struct scene *scene = make_scene("sent", works);
    bool ok = ask(rig, (struct player_event){EVENT_PLAY, .scene = scene});
    scene_unref(scene);
    return ok;
}

static void let_the_playlist_begin_loading(struct rig *rig, const char *name)
{
    rig_tick(rig, DURATION);
    const struct playback *pending = rig->player.show.pending;
    assert_string_equal(pending ? pending->scene->name : "", name);
    assert_false(player_is_busy(&rig->player));
}

static void a_refused_loop_leaves_the_playlist_and_the_hold(void **state)
{
    struct rig *rig = *state;
    assert_true(hold(rig, "b"));
    AUTO_FREE char *before = rig_describe(rig);
    assert_false(loop(rig, "d e"));
    assert_false(loop(rig, "a typo"));
    AUTO_FREE char *after = rig_describe(rig);
    assert_string_equal(after, before);
    assert_true(loop(rig, "d c"));
    assert_string_equal(rig->answer.text, "c");
}

static void next_during_the_playlists_own_load_skips_nothing(void **state)
{
    let_the_playlist_begin_loading(*state, "b");
    assert_true(step(*state, 1));
    assert_string_equal(rig_playing(*state), "b");
}

static void nor_does_prev(void **state)
{
    let_the_playlist_begin_loading(*state, "b");
    assert_true(step(*state, -1));
    assert_string_equal(rig_playing(*state), "c");
}

static void nor_does_a_reload_or_a_refused_scene(void **state)
{
    struct rig *rig = *state;
    let_the_playlist_begin_loading(rig, "b");
    assert_true(ask(rig, (struct player_event){EVENT_RELOAD, .reload = {&CONFIG, false}}));
    assert_string_equal(rig->answer.text, "a");
    rig_settle(rig);
    assert_string_equal(rig_playing(rig), "b");
    let_the_playlist_begin_loading(rig, "c");
    assert_false(hold(rig, "d"));
    rig_settle(rig);
    assert_string_equal(rig_playing(rig), "c");
}

static void a_scene_that_is_adjusted_as_it_leaves_gets_its_whole_time_again(void **state)
{
    struct rig *rig = *state;
    let_the_playlist_begin_loading(rig, "b");
    assert_true(set(rig, "level", "3"));
    rig_tick(rig, DURATION - 1);
    assert_null(rig->player.show.pending);
    let_the_playlist_begin_loading(rig, "b");
}

static void a_playlist_with_no_other_working_scene_waits_before_it_tries_again(void **state)
{
    struct rig *rig = *state;
    assert_true(loop(rig, "a d"));
    let_the_playlist_begin_loading(rig, "d");
    rig_load(rig, EVENT_LOADED);
    rig_tick(rig, DURATION - 1);
    assert_null(rig->player.show.pending);
}

static void without_a_screen_only_a_scene_known_to_be_broken_is_refused(void **state)
{
    struct rig *rig = *state;
    assert_false(hold(rig, "d"));
    rig_set_screen(rig, false);
    assert_false(hold(rig, "d"));
    assert_string_equal(rig->answer.text, "d does not compile");
    assert_non_null(catalogue_entry_named(&rig->player.catalogue, "d")->error);
    assert_true(loop(rig, "a d c"));
    assert_true(step(rig, 1));
    assert_string_equal(rig->answer.text, "c");
    rig_save_file(rig, D, DOES_NOT_COMPILE);
    assert_true(hold(rig, "d"));
}

static void a_bad_choice_that_was_taken_on_trust_goes_back_to_the_last_that_worked(void **state)
{
    struct rig *rig = *state;
    assert_true(set(rig, "style", "blue"));
    rig_set_screen(rig, false);
    assert_true(set(rig, "style", "broken"));
    assert_true(set(rig, "level", "4"));
    light(rig);
    struct buffer shown = {0};
    describe_playing(rig, &shown);
    assert_string_equal(shown.data, "scene a, played 0, level 4, style 1");
    assert_string_equal(rig->last_error, "a does not work with style = broken, so that choice is "
                                         "undone: a does not compile");
    assert_null(strstr(rig->disk, "broken"));
    assert_true(set(rig, "style", NULL));
    buffer_finish(&shown);
}

static void so_does_one_that_an_earlier_run_saved(void **state)
{
    struct rig *rig = *state;
    rig_set_screen(rig, false);
    assert_true(hold(rig, "b") && set(rig, "style", "broken") && hold(rig, "c"));
    restart(rig);
    light(rig);
    assert_contains(rig->disk, "broken");
    assert_true(hold(rig, "b"));
    assert_null(strstr(rig->disk, "broken"));
}

static void a_good_choice_outlasts_a_scene_that_is_broken_with_or_without_it(void **state)
{
    struct rig *rig = *state;
    assert_true(set(rig, "style", "blue"));
    rig->files.kinds[A] = DOES_NOT_COMPILE;
    restart(rig);
    light(rig);
    assert_string_equal(rig_playing(rig), "b");
    assert_false(hold(rig, "a"));
    assert_true(step(rig, -1));
    assert_contains(rig->disk, "blue");
}

static bool configure(struct rig *rig, char *playlist, struct setting setting)
{
    struct player_config config = CONFIG;
    config.playlist = (struct strings){&playlist, 1};
    config.settings = (struct settings){&setting, 1};
    return ask(rig, (struct player_event){EVENT_RELOAD, .reload = {&config, true}});
}

static void a_scene_that_the_configuration_may_have_mended_is_trusted_again(void **state)
{
    struct rig *rig = *state;
    assert_true(configure(rig, "a", (struct setting){"b", "style", "broken"}));
    assert_false(hold(rig, "b"));
    rig_set_screen(rig, false);
    assert_true(configure(rig, "a", (struct setting){"b", "style", "blue"}));
    assert_true(hold(rig, "b"));
}

static void a_scene_that_a_broken_new_playlist_leaves_up_gets_its_new_values(void **state)
{
    struct rig *rig = *state;
    assert_false(configure(rig, "d", (struct setting){"a", "level", "5"}));
    rig_settle(rig);
    assert_string_equal(rig_playing(rig), "a");
    assert_near(rig->player.show.current->values[0].numbers[0], 5, 0);
}

static void a_reload_that_lights_the_screen_is_taken_in_even_if_the_scenes_time_is_up(void **state)
{
    struct rig *rig = *state;
    rig_set_screen(rig, false);
    rig->player.selection.playlist.elapsed = CONFIG.duration; /* as a sunrise leaves it */
    rig_set_screen(rig, true);
    assert_true(configure(rig, "a", (struct setting){"a", "level", "5"}));
    assert_string_equal(rig_playing(rig), "a");
    assert_near(rig->player.show.current->values[0].numbers[0], 5, 0);
}

static void a_played_shader_that_fails_on_waking_gives_way_to_the_held_scene(void **state)
{
    struct rig *rig = *state;
    assert_true(hold(rig, "c"));
    rig_set_screen(rig, false);
    assert_true(play(rig, false));
    light(rig);
    assert_string_equal(rig_playing(rig), "c");
    assert_false(rig->player.selection.playlist.looping);
}

static void a_held_scene_is_awaited_even_if_a_reload_is_first_to_find_it_gone(void **state)
{
    struct rig *rig = *state;
    assert_true(hold(rig, "b"));
    rig_save_file(rig, B, ABSENT);
    assert_true(ask(rig, (struct player_event){.type = EVENT_RELOAD}));
    assert_string_equal(rig->answer.text, "c");
    assert_contains(rig->disk, "\"held\":\"b\"");
    rig_save_file(rig, B, GOOD);
    rig_settle(rig);
    assert_string_equal(rig_playing(rig), "b");
}

static void a_chosen_loop_outlasts_a_reload_without_its_scenes(void **state)
{
    struct rig *rig = *state;
    assert_true(loop(rig, "b"));
    rig_save_file(rig, B, ABSENT);
    ask(rig, (struct player_event){EVENT_RELOAD, .reload = {&CONFIG, false}});
    rig_save_file(rig, B, GOOD);
    rig_settle(rig);
    assert_int_equal(rig->player.selection.playlist.names.count, 1);
    assert_string_equal(rig->player.selection.playlist.names.items[0], "b");
}

static void a_date_is_met_even_if_the_scene_can_no_longer_be_loaded(void **state)
{
    struct rig *rig = *state;
    rig_send(rig, (struct player_event){EVENT_DATE, CLIENT, .date = {1e9, true}});
    rig_send(rig, (struct player_event){EVENT_FAILED, .cause = "no memory"});
    assert_int_equal(rig->answer.type, ACTION_REPLY);
    assert_string_equal(rig->last_error, "no memory");
    assert_false(feeds_are_out_of_step(&rig->player.show.current->feeds));
}

static void a_scene_that_fails_on_a_later_screen_is_taken_back(void **state)
{
    struct rig *rig = *state;
    AUTO_FREE char *before = rig_describe(rig);
    rig_send(rig, (struct player_event){EVENT_HOLD, CLIENT, .name = "b"});
    rig_load(rig, EVENT_PROVEN);
    assert_string_equal(rig->announced, "b");
    rig_send(rig, (struct player_event){EVENT_FAILED, .cause = "no memory"});
    AUTO_FREE char *after = rig_describe(rig);
    assert_string_equal(after, before);
    assert_string_equal(rig->announced, "a");
    assert_int_equal(rig->answers, 1);
}

static void a_scene_that_hangs_the_gpu_is_not_brought_back_by_the_new_screen(void **state)
{
    struct rig *rig = *state;
    assert_true(loop(rig, "a"));
    rig_send(rig, (struct player_event){.type = EVENT_GPU_HUNG});
    rig_set_screen(rig, false);
    light(rig);
    assert_string_equal(rig_playing(rig), "b");
    assert_contains(catalogue_entry_named(&rig->player.catalogue, "a")->error, "never finishes");
}

static void only_a_users_scene_that_is_being_drawn_or_loaded_is_suspected(void **state)
{
    struct rig *rig = *state;
    assert_string_equal(player_suspect(&rig->player)->name, "a");
    rig_save_file(rig, C, GOOD);
    rig_tick(rig, 0);
    assert_string_equal(player_suspect(&rig->player)->name, "c");
    assert_false(player_is_changing(&rig->player));
    assert_true(play(rig, true));
    assert_null(player_suspect(&rig->player));
    assert_true(hold(rig, "b"));
    rig_set_screen(rig, false);
    assert_null(player_suspect(&rig->player));
}

static void a_prolonged_load_gives_way_to_another_scene_and_to_nothing_else(void **state)
{
    struct rig *rig = *state;
    rig_send(rig, (struct player_event){EVENT_HOLD, CLIENT + 1, .name = "b"});
    assert_true(player_must_wait(&rig->player, EVENT_HOLD));
    int retries = rig->retries;
    rig_send(rig, (struct player_event){.type = EVENT_LOAD_SLOW});
    assert_int_equal(rig->retries, retries + 1);
    assert_true(player_must_wait(&rig->player, EVENT_SET));

    rig_send(rig, (struct player_event){EVENT_HOLD, CLIENT, .name = "nowhere"});
    assert_int_equal(rig->answer.request, CLIENT);
    assert_string_equal(rig->player.show.pending->scene->name, "b");

    rig_send(rig, (struct player_event){EVENT_HOLD, CLIENT, .name = "c"});
    assert_int_equal(rig->answer.request, CLIENT + 1);
    assert_int_equal(rig->answer.type, ACTION_REFUSE);
    assert_true(player_must_wait(&rig->player, EVENT_HOLD));
    rig_settle(rig);
    assert_int_equal(rig->answer.request, CLIENT);
    assert_string_equal(rig_playing(rig), "c");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_refused_loop_leaves_the_playlist_and_the_hold, start,
                                        finish),
        cmocka_unit_test_setup_teardown(next_during_the_playlists_own_load_skips_nothing, start,
                                        finish),
        cmocka_unit_test_setup_teardown(
            a_reload_that_lights_the_screen_is_taken_in_even_if_the_scenes_time_is_up, start,
            finish),
        cmocka_unit_test_setup_teardown(nor_does_prev, start, finish),
        cmocka_unit_test_setup_teardown(nor_does_a_reload_or_a_refused_scene, start, finish),
        cmocka_unit_test_setup_teardown(
            a_scene_that_is_adjusted_as_it_leaves_gets_its_whole_time_again, start, finish),
        cmocka_unit_test_setup_teardown(
            a_playlist_with_no_other_working_scene_waits_before_it_tries_again, start, finish),
        cmocka_unit_test_setup_teardown(without_a_screen_only_a_scene_known_to_be_broken_is_refused,
                                        start, finish),
        cmocka_unit_test_setup_teardown(
            a_bad_choice_that_was_taken_on_trust_goes_back_to_the_last_that_worked, start, finish),
        cmocka_unit_test_setup_teardown(so_does_one_that_an_earlier_run_saved, start, finish),
        cmocka_unit_test_setup_teardown(
            a_good_choice_outlasts_a_scene_that_is_broken_with_or_without_it, start, finish),
        cmocka_unit_test_setup_teardown(
            a_scene_that_the_configuration_may_have_mended_is_trusted_again, start, finish),
        cmocka_unit_test_setup_teardown(
            a_scene_that_a_broken_new_playlist_leaves_up_gets_its_new_values, start, finish),
        cmocka_unit_test_setup_teardown(
            a_played_shader_that_fails_on_waking_gives_way_to_the_held_scene, start, finish),
        cmocka_unit_test_setup_teardown(
            a_held_scene_is_awaited_even_if_a_reload_is_first_to_find_it_gone, start, finish),
        cmocka_unit_test_setup_teardown(a_date_is_met_even_if_the_scene_can_no_longer_be_loaded,
                                        start, finish),
        cmocka_unit_test_setup_teardown(a_scene_that_fails_on_a_later_screen_is_taken_back, start,
                                        finish),
        cmocka_unit_test_setup_teardown(
            a_scene_that_hangs_the_gpu_is_not_brought_back_by_the_new_screen, start, finish),
        cmocka_unit_test_setup_teardown(
            only_a_users_scene_that_is_being_drawn_or_loaded_is_suspected, start, finish),
        cmocka_unit_test_setup_teardown(
            a_prolonged_load_gives_way_to_another_scene_and_to_nothing_else, start, finish),
        cmocka_unit_test_setup_teardown(a_chosen_loop_outlasts_a_reload_without_its_scenes, start,
                                        finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
