/* Sends the player seeded random events, and checks after each what must always hold.
 * $PLAYER_SEEDS runs more sequences than the usual few hundred. */
#include "player_rig.h"

#include <stdlib.h>

enum { USUAL_SEEDS = 300, EVENTS_A_SEED = 300 };
/* In these, new values in the configuration meet a load that fails or is cut short. */
static const int RARE_SEEDS[] = {9570, 11185, 44997};
enum { KINDS_IN_RARE_SEEDS = 18 }; /* with any more, those seeds would give other sequences */

/* How often the checks that have a condition really came about. */
static struct {
    int immediate_refusals, late_refusals, neighbours, held_restores, looping_restores;
    int known_broken_in_the_dark, reverted_choices, requests_in_openings, failed_full_scenes;
    int lists_changed_in_loads;
} seen;

struct run {
    struct rig rig;
    int seed, step;
    bool has_patterns;
    unsigned short random[3];
    request_id last_request;
    struct playback *outdated; /* it stayed up because its new files or values failed */

    /* The request that has yet to be answered. */
    struct player_event open;
    char *before;   /* it was sent */
    char *expected; /* the scene that it must lead to, if nothing else happens meanwhile; or NULL */
};

#define require(run, condition)                                                                    \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("seed %d, event %d: not so: %s", (run)->seed, (run)->step, #condition);       \
    } while (0)

static void require_same(const struct run *run, const char *what, const char *a, const char *b)
{
    if (strcmp(a, b) != 0)
        fail_msg("seed %d, event %d: %s:\n%s\n%s", run->seed, run->step, what, a, b);
}

static int below(struct run *run, int limit)
{
    return (int)(nrand48(run->random) % limit);
}

static const char *any_name(struct run *run)
{
    return below(run, 20) ? scene_names[below(run, SCENES)] : "typo";
}

static struct strings some_names(struct run *run, int fewest)
{
    static const char *const patterns[] = {"*", "[a-c]", "[DE]", "b*", "none-*"};
    struct strings names = {0};
    for (int count = fewest + below(run, 4); count > 0; count--)
        strings_add(&names, run->has_patterns && below(run, 3)
                                ? patterns[below(run, COUNT(patterns))]
                                : any_name(run));
    return names;
}

static enum file_kind any_kind(struct run *run)
{
    return below(run, 2) ? GOOD : (enum file_kind)below(run, UNREADABLE + 1);
}

static void any_setting(struct run *run, const char **key, const char **value)
{
    static const char *const pairs[][2] = {
        {"level", "1"},    {"level", "2"},      {"level", "99"}, {"style", "plain"},
        {"style", "blue"}, {"style", "broken"}, {"style", NULL}, {"level", NULL},
        {"typo", "1"},     {NULL, NULL}};
    const char *const *pair = pairs[below(run, COUNT(pairs))];
    *key = pair[0];
    *value = pair[1];
}

/* A NULL playlist is for a new one. The caller finishes the lists. */
static struct player_config any_config(struct run *run, const struct strings *playlist)
{
    struct player_config config = {.duration = DURATION, .restart_after = 3 * DURATION};
    config.last_resort = "z";
    config.fade = 0.001 * below(run, 2);
    if (playlist)
        strings_copy(&config.playlist, playlist);
    else
        config.playlist = some_names(run, 1);
    for (int count = below(run, 3); count > 0; count--) {
        const char *key;
        const char *value;
        any_setting(run, &key, &value);
        settings_put(&config.settings, scene_names[below(run, SCENES - 1)], key, value);
    }
    return config;
}

static void finish_config(struct player_config *config)
{
    strings_finish(&config->playlist);
    settings_finish(&config->settings);
}

/* Invariants. */

static void check_answer(struct run *run, int answers_before)
{
    const struct rig *rig = &run->rig;
    if (rig->answers == answers_before)
        return;
    require(run, rig->answers == answers_before + 1);
    require(run, run->open.request != NO_REQUEST && rig->answer.request == run->open.request);
    if (rig->answer.type == ACTION_REFUSE) {
        require(run, *rig->answer.text && !run->expected);
        AUTO_FREE char *after = rig_describe(rig);
        if (run->open.type != EVENT_RELOAD && run->open.type != EVENT_FORGET)
            require_same(run, "a refused request changed something", run->before, after);
    } else {
        require_same(run, "the reply is not what plays", rig->answer.text ? rig->answer.text : "",
                     rig_playing(rig));
        if (run->expected)
            require_same(run, "the wrong scene", run->expected, rig_playing(rig));
        seen.neighbours += run->expected != NULL;
    }
    run->open.request = NO_REQUEST;
    replace_string(&run->expected, NULL);
}

static void check_always(struct run *run, bool was_busy, int retries_before)
{
    const struct rig *rig = &run->rig;
    const struct player *player = &rig->player;
    AUTO_FREE char *state = encode(player);
    require_same(run, "a choice was not saved", state, rig->disk);
    require(run, (player->load.reason == LOAD_NONE) == !player->show.pending);
    require(run, player->has_screen || !player->show.pending);
    require(run, run->open.request == NO_REQUEST || player_is_busy(player));
    require(run, !was_busy || player_is_busy(player) || rig->retries > retries_before);
    if (player->show.current)
        require_same(run, "watchers know another scene", rig->announced, rig_playing(rig));
    if (player->has_screen && player->show.current)
        require(run, compiles(player->show.current));
    if (rig->files.kinds[SCENES - 1] == GOOD)
        require(run, player_playing(player));
    if (player->has_screen && playback_is_opening(player->show.current))
        require(run, player_is_loading(player));
    if (player->load.reason == LOAD_FULL)
        require(run, playback_is_opening(player->show.current) &&
                         !playback_is_opening(player->show.pending) && !player_is_busy(player));
    if (player->show.current && playback_is_opening(player->show.pending))
        require(run, playback_is_opening(player->show.current));
    require(run, !strstr(rig->disk, "opening"));
    require(run, strcmp(rig_playing(rig), "new") != 0); /* which is only ever tried */
    const struct playlist *playlist = &player->selection.playlist;
    require(run, playlist->names.count && playlist->index < playlist->names.count);
    for (int i = 0; i < playlist->names.count; i++)
        require(run, !strpbrk(playlist->names.items[i], "*["));
}

static bool any_exists(const struct catalogue *catalogue, const struct strings *names)
{
    for (int i = 0; i < names->count; i++)
        if (catalogue_has_all(catalogue, &(struct strings){&names->items[i], 1}))
            return true;
    return false;
}

/* Starts a second player from the disk. It cannot show a played shader, an old version of a scene
 * whose files are now broken, or a scene that only stands in for a missing one. */
static void check_restart(struct run *run)
{
    const struct rig *rig = &run->rig;
    const struct player *player = &rig->player;
    const struct selection *selection = &player->selection;
    const struct strings *loop = &selection->choices.loop;
    const struct catalogue_entry *entry =
        catalogue_entry_named(&player->catalogue, rig_playing(rig));
    bool is_held = !selection->playlist.looping;
    if (player_is_playing_played(player) || selection->missing_hold ||
        (loop->count && !any_exists(&player->catalogue, loop)) ||
        (is_held ? !entry || player->show.current == run->outdated
                 : selection->choices.held != NULL))
        return;

    struct rig second;
    rig_start(&second, &rig->files, &player->config, rig->disk);
    rig_set_screen(&second, true);
    rig_settle(&second);
    struct buffer texts[2] = {{0}, {0}};
    for (int i = 0; i < 2; i++) {
        describe_playlist(i ? &second : rig, &texts[i]);
        if (is_held)
            describe_playing(i ? &second : rig, &texts[i]);
    }
    require_same(run, "a restart shows something else", texts[0].data, texts[1].data);
    ++*(is_held ? &seen.held_restores : &seen.looping_restores);
    buffer_finish(&texts[0]);
    buffer_finish(&texts[1]);
    rig_finish(&second);
}

/* Events. */

/* The scene beside the one on the screen, if there is no doubt of which it is or that it works. */
static const char *sound_neighbour(const struct rig *rig, int direction)
{
    const struct player *player = &rig->player;
    const struct strings *names = &player->selection.playlist.names;
    int place = -1;
    int places = 0;
    for (int i = 0; i < names->count; i++) {
        if (!strcmp(names->items[i], rig_playing(rig))) {
            place = i;
            places++;
        }
    }
    if (places != 1 || player_is_playing_played(player))
        return NULL;
    const char *name = names->items[(place + direction + names->count) % names->count];
    const struct catalogue_entry *entry = catalogue_entry_named(&player->catalogue, name);
    bool is_sound = entry && !entry->error && !strcmp(entry->scene->description, "good") &&
                    !settings_get(&player->config.settings, name, "style") &&
                    !settings_get(&player->selection.choices.settings, name, "style");
    return is_sound ? name : NULL;
}

static void request(struct run *run, struct player_event event)
{
    struct rig *rig = &run->rig;
    event.request = ++run->last_request;
    if (event.type == EVENT_PAUSE || player_must_wait(&rig->player, event.type)) {
        AUTO_FREE char *before = rig_describe(rig);
        int answers = rig->answers;
        rig_send(rig, event);
        AUTO_FREE char *after = rig_describe(rig);
        require_same(run, "it disturbed the load", before, after);
        require(run, rig->answers-- == answers + 1 && rig->answer.request == event.request);
        require(run, (rig->answer.type == ACTION_REFUSE) == (event.type != EVENT_PAUSE));
        return;
    }
    seen.requests_in_openings += rig->player.load.reason == LOAD_FULL;
    run->open = event;
    free(run->before);
    run->before = rig_describe(rig);
    replace_string(&run->expected,
                   event.type == EVENT_STEP ? sound_neighbour(rig, event.direction) : NULL);
    rig_send(rig, event);
}

static void request_hold(struct run *run)
{
    const struct player *player = &run->rig.player;
    const char *name = any_name(run);
    const struct catalogue_entry *entry = catalogue_entry_named(&player->catalogue, name);
    bool must_refuse = !player->has_screen && entry && entry->error && !entry->is_untried &&
                       strcmp(name, rig_playing(&run->rig)) != 0;
    request(run, (struct player_event){EVENT_HOLD, .name = name});
    require(run, !must_refuse || run->rig.answer.type == ACTION_REFUSE);
    seen.known_broken_in_the_dark += must_refuse && entry->scene;
}

static void request_step(struct run *run)
{
    request(run, (struct player_event){EVENT_STEP, .direction = below(run, 2) ? 1 : -1});
}

static void request_loop(struct run *run)
{
    struct strings names = some_names(run, 0);
    request(run, (struct player_event){EVENT_LOOP, .names = &names});
    strings_finish(&names);
}

static void request_set(struct run *run)
{
    struct player_event event = {.type = EVENT_SET};
    any_setting(run, &event.setting.key, &event.setting.value);
    request(run, event);
}

static void request_adjust(struct run *run)
{
    struct adjustment adjustment = {any_name(run), below(run, 2), .count = 2};
    for (int i = 0; i < adjustment.count; i++) {
        struct change *change = &adjustment.changes[i];
        change->scene = adjustment.scene;
        any_setting(run, &change->key, &change->value);
    }
    request(run, (struct player_event){EVENT_ADJUST, .adjustment = &adjustment});
}

static void request_play(struct run *run)
{
    const char *name = any_name(run);
    struct scene *scene = make_scene(name, below(run, 3));
    request(run, (struct player_event){EVENT_PLAY, .scene = scene});
    scene_unref(scene);
}

static void request_try(struct run *run)
{
    struct scene *scene = make_scene("new", below(run, 3));
    request(run, (struct player_event){EVENT_TRY, .scene = scene});
    scene_unref(scene);
}

static void request_forget(struct run *run)
{
    request(run, (struct player_event){EVENT_FORGET, .name = scene_names[below(run, SCENES)]});
}

static void request_date(struct run *run)
{
    bool is_chosen = below(run, 2);
    request(run, (struct player_event){EVENT_DATE,
                                       .date = {is_chosen ? 1e9 : run->rig.date, is_chosen}});
}

static void request_pause(struct run *run)
{
    request(run, (struct player_event){EVENT_PAUSE, .paused = !below(run, 3)});
}

/* Most come from a signal or from `config set`, with nobody waiting. */
static void request_reload(struct run *run)
{
    bool is_edited = !below(run, 3);
    struct player_config config =
        any_config(run, is_edited ? NULL : &run->rig.player.config.playlist);
    struct player_event event = {EVENT_RELOAD, .reload = {&config, is_edited, !below(run, 3)}};
    if (!event.reload.keeps_scene && below(run, 2))
        request(run, event);
    else if (!player_must_wait(&run->rig.player, EVENT_RELOAD))
        rig_send(&run->rig, event);
    finish_config(&config);
}

static void pass_time(struct run *run)
{
    rig_tick(&run->rig, below(run, 3) ? 0.03 : DURATION);
}

static void jump_clock(struct run *run)
{
    run->rig.date += 3600 * (below(run, 5) - 2);
}

static void work_on_load(struct run *run)
{
    const struct player *player = &run->rig.player;
    seen.failed_full_scenes += player->load.reason == LOAD_FULL && !compiles(player->show.pending);
    rig_load(&run->rig, below(run, 2) ? EVENT_PROVEN : EVENT_LOADED);
}

static void save_file(struct run *run)
{
    int index = below(run, SCENES - 1);
    replace_string(&run->expected, NULL);
    struct strings old = {0};
    strings_copy(&old, &run->rig.player.selection.playlist.names);
    rig_save_file(&run->rig, index, any_kind(run));
    if (!strings_equal(&old, &run->rig.player.selection.playlist.names) &&
        run->open.request != NO_REQUEST) { /* which is not that request's doing */
        free(run->before);
        run->before = rig_describe(&run->rig);
        seen.lists_changed_in_loads++;
    }
    strings_finish(&old);
}

static void switch_screen(struct run *run)
{
    rig_set_screen(&run->rig, below(run, 3));
}

/* Any load can fail, even a proven one. The built-in scene is spared, to be the last resort. */
static void run_out_of_memory(struct run *run)
{
    const struct playback *pending = run->rig.player.show.pending;
    replace_string(&run->expected, NULL);
    if (pending && !pending->scene->is_built_in)
        rig_send(&run->rig, (struct player_event){EVENT_FAILED, .cause = "no memory"});
}

static void end_fade(struct run *run)
{
    rig_send(&run->rig, (struct player_event){.type = EVENT_END_FADE});
}

static void hang_gpu(struct run *run)
{
    if (run->rig.player.has_screen)
        rig_send(&run->rig, (struct player_event){.type = EVENT_GPU_HUNG});
}

static const struct {
    void (*happen)(struct run *run);
    int weight;
} happenings[] = {
    {request_hold, 8},  {request_step, 8},      {request_loop, 4},   {request_set, 10},
    {request_play, 2},  {request_date, 2},      {request_pause, 2},  {request_reload, 3},
    {pass_time, 15},    {jump_clock, 1},        {work_on_load, 30},  {save_file, 5},
    {switch_screen, 7}, {run_out_of_memory, 2}, {hang_gpu, 1},       {end_fade, 1},
    {request_try, 2},   {request_forget, 3},    {request_adjust, 4},
};

static void note_if_outdated(struct run *run)
{
    const struct player *player = &run->rig.player;
    struct playback *current = player->show.current;
    const struct catalogue_entry *entry =
        current ? catalogue_entry_named(&player->catalogue, current->scene->name) : NULL;
    if (entry && entry->error && current != run->outdated) {
        playback_unref(run->outdated);
        run->outdated = playback_ref(current);
    }
}

static void happen(struct run *run, void (*event)(struct run *run))
{
    struct rig *rig = &run->rig;
    bool was_busy = player_is_busy(&rig->player);
    bool was_open = run->open.request != NO_REQUEST;
    int answers = rig->answers;
    int retries = rig->retries;
    replace_string(&rig->last_error, "");
    event(run);
    if (rig->answers > answers && rig->answer.type == ACTION_REFUSE)
        ++*(was_open ? &seen.late_refusals : &seen.immediate_refusals);
    seen.reverted_choices += strstr(rig->last_error, "is undone") != NULL;
    note_if_outdated(run);
    check_answer(run, answers);
    check_always(run, was_busy, retries);
}

static void one_frame(struct run *run)
{
    rig_tick(&run->rig, 0.01);
}

static void light_screen(struct run *run)
{
    rig_set_screen(&run->rig, true);
}

/* Left alone, it must come to rest with every request answered, and then do nothing more. */
static void come_to_rest(struct run *run)
{
    happen(run, light_screen);
    happen(run, one_frame);
    for (int frames = 0; run->rig.player.show.pending || run->rig.player.show.previous; frames++) {
        require(run, frames < 100);
        happen(run, work_on_load);
        happen(run, one_frame);
    }
    require(run, run->open.request == NO_REQUEST);
    require(run, !player_is_opening(&run->rig.player));
    check_restart(run);
    int actions = run->rig.actions;
    rig_tick(&run->rig, 0);
    require(run, run->rig.actions == actions && !run->rig.player.show.pending);
}

/* It draws from the first `kinds` of the happenings. */
static void run_sequence(int seed, bool has_patterns, int kinds)
{
    struct run run = {
        .seed = seed, .has_patterns = has_patterns, .random = {1, seed & 0xffff, seed >> 16}};
    struct files files = {0};
    for (int i = 0; i < SCENES; i++)
        files.kinds[i] = any_kind(&run);
    files.kinds[SCENES - 1] = below(&run, 8) ? GOOD : ABSENT;
    struct player_config config = any_config(&run, NULL);
    rig_start(&run.rig, &files, &config, NULL);
    finish_config(&config);

    int total = 0;
    for (int i = 0; i < kinds; i++)
        total += happenings[i].weight;
    for (run.step = 1; run.step <= EVENTS_A_SEED; run.step++) {
        int i = 0;
        for (int lot = below(&run, total); (lot -= happenings[i].weight) >= 0;)
            i++;
        happen(&run, happenings[i].happen);
        if (run.step % 20 == 0)
            come_to_rest(&run);
    }
    free(run.before);
    playback_unref(run.outdated);
    rig_finish(&run.rig);
}

static void every_sequence_keeps_the_invariants(void **state)
{
    const char *wanted = getenv("PLAYER_SEEDS");
    int seeds = MAX(USUAL_SEEDS, wanted ? (int)strtol(wanted, NULL, 10) : 0);
    for (int seed = 1; seed <= seeds; seed++)
        run_sequence(seed, seed % 2, COUNT(happenings));
    for (int i = 0; i < COUNT(RARE_SEEDS); i++)
        run_sequence(RARE_SEEDS[i], false, KINDS_IN_RARE_SEEDS);
    const int counts[] = {seen.immediate_refusals,
                          seen.late_refusals,
                          seen.neighbours,
                          seen.held_restores,
                          seen.looping_restores,
                          seen.reverted_choices,
                          seen.known_broken_in_the_dark,
                          seen.requests_in_openings,
                          seen.failed_full_scenes,
                          seen.lists_changed_in_loads};
    for (int i = 0; i < COUNT(counts); i++)
        assert_in_range(counts[i], 30, INT32_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_sequence_keeps_the_invariants)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
