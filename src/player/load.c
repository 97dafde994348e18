#include "player/load.h"

#include <string.h>

#include "base/memory.h"
#include "player/landscapes.h"
#include "scene/weather.h"

static const double EDIT_FADE_SECONDS = 0.3; /* short, for quick feedback */
static const double OPENING_FADE_SECONDS = 2;

static void end_retry(struct load *load)
{
    replace_string(&load->first_failure, NULL);
    replace_string(&load->reverted, NULL);
}

void load_cancel(struct player *player)
{
    show_reject(&player->show);
    selection_finish(&player->load.draft);
    end_retry(&player->load);
    player->load = (struct load){0};
}

struct selection *load_begin(struct player *player, enum load_reason reason, request_id request)
{
    actions_answer(&player->actions, ACTION_REFUSE, player->load.request,
                   "it was slow to compile, and meanwhile another scene was asked for");
    load_cancel(player);
    player->load = (struct load){.reason = reason, .request = request};
    selection_copy(&player->load.draft, &player->selection);
    return &player->load.draft;
}

/* A scene that has failed gets none, or it could show its opening and fail over and over. */
static bool deserves_opening(const struct player *player, const struct scene *scene)
{
    const struct catalogue_entry *entry = catalogue_entry_named(&player->catalogue, scene->name);
    return player->has_screen && scene->has_opening &&
           !(entry && entry->scene == scene && entry->error);
}

/* A change that nobody has asked for, such as the weather's, is made to an opening that is up. */
static bool wants_opening(const struct player *player, const struct scene *scene, bool continues)
{
    enum load_reason reason = player->load.reason;
    if (!player->show.current)
        return deserves_opening(player, scene);
    return continues && playback_is_opening(player->show.current) && reason != LOAD_FULL &&
           reason != LOAD_EDIT && player->load.request == NO_REQUEST;
}

void load_propose(struct player *player, struct scene *scene, bool is_played)
{
    struct value values[PARAMETER_LIMIT];
    if (!is_played)
        landscapes_set_aside_missing(player, scene);
    selection_values(&player->load.draft, &player->config.settings, scene, is_played, values);
    weather_variant_choose(scene, values, &player->show.conditions.weather);
    bool continues = player_is_on_screen(player, scene->name, is_played);
    scene_choose_opening(scene, values, wants_opening(player, scene, continues));
    struct playback *playback = playback_create(scene, values, player->show.clock);
    playback->is_played = is_played;
    if (continues)
        playback_continue(playback, player->show.current);
    if (!continues || player->load.reason == LOAD_TIME_RESTART)
        playback_set_time(playback, 0);
    show_propose(&player->show, playback);
    player->show.is_awaited =
        player->load.request != NO_REQUEST || player->load.reason == LOAD_EDIT;
    player->load.is_slow = false;
}

void load_mark_slow(struct player *player)
{
    if (!player->show.pending || player->load.is_slow)
        return;
    player->load.is_slow = true;
    actions_add(&player->actions, ACTION_RETRY_REQUESTS, NULL);
}

void load_propose_current(struct player *player)
{
    load_propose(player, player->show.current->scene, player->show.current->is_played);
}

static void swap_in_draft(struct player *player)
{
    struct selection old = player->selection;
    player->selection = player->load.draft;
    player->load.draft = old;
    actions_add(&player->actions, ACTION_SAVE, NULL);
}

/* Adopts the draft and replies. player_playing is the new scene by now. */
static void commit(struct player *player)
{
    struct selection *draft = &player->load.draft;
    const char *name = player_playing_name(player);
    /* A played shader's settings last through new versions of it, and no longer. */
    struct settings *played = &draft->played_settings;
    if (played->count &&
        !(player_is_playing_played(player) && name_equal(played->items[0].scene, name)))
        settings_finish(played);
    if (player->load.reason == LOAD_STEP && !draft->playlist.looping)
        replace_string(&draft->choices.held, name);
    swap_in_draft(player);
    actions_answer(&player->actions, ACTION_REPLY, player->load.request, name);
    player->load.request = NO_REQUEST;
}

void load_conclude(struct player *player, const char *cause)
{
    bool is_advance = player->load.reason == LOAD_ADVANCE;
    if (!cause) {
        commit(player);
    } else {
        actions_answer(&player->actions, ACTION_REFUSE, player->load.request, cause);
        if (is_advance) /* keep the reset timer, so that the next try is a whole duration away */
            swap_in_draft(player);
    }
    if (is_advance) /* if the scene is deleted, there is none to take its place */
        player->may_be_deleted = false;
    load_cancel(player);
}

static struct scene *any_working_scene(const struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++)
        if (!catalogue->entries[i].error)
            return catalogue->entries[i].scene;
    return NULL;
}

/* Steps through the playlist to the next scene that can be proposed. `cause` is why the last one
 * failed, or NULL. */
static void step_on(struct player *player, const char *cause)
{
    struct load *load = &player->load;
    struct error error;
    while (load->steps_left-- > 0) {
        const char *name = playlist_step(&load->draft.playlist, load->direction);
        bool is_on_screen = player_is_on_screen(player, name, false);
        /* A shuffle may come back to it before it has come to all the others. */
        if (is_on_screen && load->steps_left >= load->draft.playlist.names.count)
            continue;
        if (is_on_screen)
            break;
        if (catalogue_was_removed(&player->catalogue, name))
            continue;
        struct scene *scene = catalogue_scene(&player->catalogue, name, &error);
        if (scene) {
            load_propose(player, scene, false);
            return;
        }
        cause = error.text;
        actions_add(&player->actions, ACTION_REPORT_ERROR, cause);
    }
    /* With nothing on the screen, fall back to any scene that works. */
    struct scene *last_resort = player->show.current ? NULL : any_working_scene(&player->catalogue);
    if (!last_resort) {
        load_conclude(player, cause);
        return;
    }
    playlist_move_to(&load->draft.playlist, last_resort->name);
    load_propose(player, last_resort, false);
}

void load_step(struct player *player, int direction)
{
    player->load.direction = direction;
    player->load.steps_left = playlist_steps_to_see_all(&player->load.draft.playlist);
    step_on(player, NULL);
}

void load_advance(struct player *player, request_id request)
{
    load_begin(player, LOAD_ADVANCE, request);
    load_step(player, 1);
}

static void loop_from_the_start(struct player *player)
{
    struct playlist *playlist = &player->selection.playlist;
    playlist_loop(playlist, &playlist->names, NULL);
    load_advance(player, NO_REQUEST);
}

void load_hold(struct player *player, struct scene *scene, request_id request)
{
    struct selection *draft = load_begin(player, LOAD_HOLD, request);
    replace_string(&draft->missing_hold, NULL);
    playlist_hold(&draft->playlist, scene->name);
    if (request != NO_REQUEST)
        replace_string(&draft->choices.held, scene->name);
    if (player->show.current && player->show.current->scene == scene)
        load_conclude(player, NULL);
    else
        load_propose(player, scene, false);
}

void load_first_scene(struct player *player, const char *name)
{
    struct error error;
    struct scene *scene = name ? catalogue_scene(&player->catalogue, name, &error) : NULL;
    if (scene) {
        load_hold(player, scene, NO_REQUEST);
        return;
    }
    if (name && !catalogue_was_removed(&player->catalogue, name)) {
        replace_string(&player->selection.missing_hold, name);
        error_set(&error, "the chosen scene cannot be shown, so the playlist loops: %s",
                  error.text);
        actions_add(&player->actions, ACTION_REPORT_ERROR, error.text);
    }
    loop_from_the_start(player);
}

/* Only a screen can tell whether a scene works, and only from the full scene. That it works with
 * the values that it was showing says nothing of those that are configured now. */
static void note_outcome(struct player *player, const char *error)
{
    struct catalogue_entry *entry = player_entry_of(player, player->show.pending);
    bool has_old_values = player->load.reason == LOAD_RESTORE || player->load.reason == LOAD_FULL;
    bool is_proof = !has_old_values && !playback_is_opening(player->show.pending);
    if (!entry || !player->has_screen || !(error || is_proof))
        return;
    replace_string(&entry->error, error);
    entry->is_untried = false;
}

static void note_settings_as_proven(struct player *player, const struct scene *scene)
{
    const struct settings *chosen = &player->selection.choices.settings;
    for (int i = 0; i < scene->parameter_count; i++) {
        const char *key = scene->parameters[i].name;
        settings_put(&player->proven_settings, scene->name, key,
                     settings_get(chosen, scene->name, key));
    }
}

static void report_reverted_choices(struct player *player)
{
    struct error error;
    error_set(&error, "%s does not work with %s, so that choice is undone: %s",
              player_playing_name(player), player->load.reverted, player->load.first_failure);
    actions_add(&player->actions, ACTION_REPORT_ERROR, error.text);
}

void load_prove(struct player *player)
{
    struct load *load = &player->load;
    if (load->stage == STAGE_PROVEN)
        return;
    bool was_requested = load->request != NO_REQUEST;
    bool was_retried = load->stage == STAGE_RETRYING;
    load->stage = STAGE_PROVEN;
    if (load->reason != LOAD_SETTING) /* if it fails after all, nothing would take the note back */
        note_outcome(player, NULL);
    if (was_retried)
        report_reverted_choices(player);
    commit(player);

    const char *name = player_playing_name(player);
    if (player_is_on_screen(player, name, player_is_playing_played(player)))
        return;
    if (was_requested) {
        AUTO_FREE char *line = xasprintf("showing %s", name);
        actions_add(&player->actions, ACTION_LOG, line);
    }
    actions_add(&player->actions, ACTION_ANNOUNCE_SCENE, name);
}

void load_accept(struct player *player)
{
    load_prove(player);
    note_outcome(player, NULL);
    const struct playback *pending = player->show.pending;
    if (player->has_screen && !pending->is_played && !playback_is_opening(pending))
        note_settings_as_proven(player, pending->scene);
    bool is_edit = player->load.reason == LOAD_EDIT ||
                   (player->load.reason == LOAD_PLAY &&
                    player_is_on_screen(player, pending->scene->name, true));
    double fade = fmin(player->config.fade, is_edit ? EDIT_FADE_SECONDS : INFINITY);
    if (playback_is_opening(player->show.current))
        fade = fmin(fade, OPENING_FADE_SECONDS);
    show_accept(&player->show, player->has_screen ? fade : 0);
    load_cancel(player);
}

/* A screen that is lit later can still fail on a scene that the others have proven. */
static void take_back_proof(struct player *player)
{
    bool was_announced =
        !player_is_on_screen(player, player_playing_name(player), player_is_playing_played(player));
    swap_in_draft(player);
    player->load.stage = STAGE_TRYING;
    if (was_announced && player->show.current)
        actions_add(&player->actions, ACTION_ANNOUNCE_SCENE, player_playing_name(player));
}

/* A choice that was accepted without a screen to test it on, or saved by an earlier run, must not
 * keep its scene off the screen, where `reset` could never reach it. Returns whether there is such
 * a choice to drop. */
static bool retry_with_proven_choices(struct player *player, const char *cause)
{
    struct load *load = &player->load;
    struct playback *failed = player->show.pending;
    if (load->reason == LOAD_SETTING || failed->is_played)
        return false;
    end_retry(load);
    load->reverted = selection_revert_choices(&load->draft, &player->proven_settings,
                                              &player->config.settings, failed->scene);
    if (!load->reverted)
        return false;
    load->stage = STAGE_RETRYING;
    load->first_failure = xstrdup(cause);
    load_propose(player, failed->scene, false);
    return true;
}

/* The load has left the screen black. */
static void recover(struct player *player, enum load_reason reason, const struct playback *failed)
{
    struct selection *selection = &player->selection;
    bool is_held = !selection->playlist.looping;
    if (failed->is_played) {
        load_first_scene(player, is_held ? selection->choices.held : NULL);
        return;
    }
    if (reason == LOAD_FULL && !is_held) {
        load_advance(player, NO_REQUEST);
        return;
    }
    if ((reason == LOAD_HOLD || is_held) && !selection->missing_hold)
        replace_string(&selection->missing_hold, failed->scene->name);
    loop_from_the_start(player);
}

static void give_up_scene(struct player *player, const char *cause)
{
    enum load_reason reason = player->load.reason;
    bool was_requested = player->load.request != NO_REQUEST;
    if (reason == LOAD_FULL) /* the opening goes with it */
        show_restart(&player->show);
    struct playback *current = player->show.current;
    struct playback *failed = playback_ref(player->show.pending);
    if (reason != LOAD_SETTING) /* there the choice is at fault, and not the scene */
        note_outcome(player, cause);
    actions_add(&player->actions, ACTION_REPORT_ERROR, cause);
    show_reject(&player->show);

    if (reason == LOAD_STEP || reason == LOAD_ADVANCE) {
        step_on(player, cause);
    } else if (current && reason == LOAD_CONDITIONS) {
        /* Jump to the new conditions, without a fade. */
        feeds_set(&current->feeds, &player->show.conditions);
        current->keeps_variant = true;
        load_conclude(player, NULL);
    } else {
        if (current && reason == LOAD_TIME_RESTART)
            current->time_overdue = current->time;
        load_conclude(player, cause);
        if (!current && (!was_requested || reason == LOAD_RELOAD))
            recover(player, reason, failed);
    }
    playback_unref(failed);
}

/* The choices go back into the draft. */
static void cancel_retry(struct player *player)
{
    settings_copy(&player->load.draft.choices.settings, &player->selection.choices.settings);
    player->load.stage = STAGE_TRYING;
}

void load_fail(struct player *player, const char *cause)
{
    struct load *load = &player->load;
    if (load->stage == STAGE_RETRYING) { /* it fails without the choices too, so they are kept */
        AUTO_FREE char *first_failure = xstrdup(load->first_failure);
        cancel_retry(player);
        give_up_scene(player, first_failure);
    } else if (load->stage == STAGE_PROVEN) {
        take_back_proof(player);
        give_up_scene(player, cause);
    } else if (!retry_with_proven_choices(player, cause)) {
        give_up_scene(player, cause);
    }
}

void load_judge_without_screen(struct player *player)
{
    const struct show *show = &player->show;
    const struct catalogue_entry *entry = player_entry_of(player, show->pending);
    bool has_worked = player->load.reason == LOAD_RESTORE || player->load.stage == STAGE_PROVEN ||
                      (show->current && show->current->scene == show->pending->scene);
    if (player->load.reason == LOAD_TRY)
        load_end_try(player, NULL);
    else if (entry && entry->error && !entry->is_untried && !has_worked)
        give_up_scene(player, entry->error);
    else
        load_accept(player);
}

/* The opening of a playback, or the full scene of an opening, with its values and phases. */
static struct playback *counterpart_of(const struct player *player, const struct playback *from)
{
    struct value values[PARAMETER_LIMIT];
    memcpy(values, from->values, sizeof values);
    scene_choose_opening(from->scene, values, !playback_is_opening(from));
    if (!from->keeps_variant)
        weather_variant_choose(from->scene, values, &player->show.conditions.weather);
    struct playback *playback = playback_create(from->scene, values, player->show.clock);
    playback->is_played = from->is_played;
    playback->keeps_variant = from->keeps_variant;
    playback_continue(playback, from);
    return playback;
}

void load_full_scene(struct player *player, struct playback *begun)
{
    load_begin(player, LOAD_FULL, NO_REQUEST);
    struct playback *full = counterpart_of(player, player->show.current);
    if (begun && begun->scene == full->scene && playback_can_ease_to(begun, full->values)) {
        playback_ease_to(begun, full->values);
        playback_unref(full);
        full = playback_ref(begun);
    }
    show_propose(&player->show, full);
    player->show.is_awaited = true;
}

void load_restore(struct player *player)
{
    if (player->load.reason == LOAD_NONE)
        load_begin(player, LOAD_RESTORE, NO_REQUEST);
    show_restart(&player->show);
    const struct playback *pending = player->show.pending;
    if (pending && !playback_is_opening(pending) && deserves_opening(player, pending->scene))
        show_propose(&player->show, counterpart_of(player, pending));
}

void load_put_off_restore(struct player *player)
{
    show_accept(&player->show, 0);
    load_cancel(player);
}

void load_end_check(struct player *player, const char *cause)
{
    note_outcome(player, cause);
    if (cause)
        actions_add(&player->actions, ACTION_REPORT_ERROR, cause);
    load_cancel(player);
}

void load_end_try(struct player *player, const char *cause)
{
    actions_answer(&player->actions, cause ? ACTION_REFUSE : ACTION_REPLY, player->load.request,
                   cause ? cause : player_playing_name(player));
    load_cancel(player);
}

void load_lose_screen(struct player *player)
{
    if (player->load.reason == LOAD_CHECK) {
        load_cancel(player);
    } else if (player->load.stage == STAGE_RETRYING) {
        cancel_retry(player);
        load_propose(player, player->show.pending->scene, false);
    }
}
