#include "player/player.h"

#include "base/memory.h"
#include "player/edits.h"

static const double EDIT_FADE_SECONDS = 0.3; /* its author is waiting */

/* What is known. */

const struct playback *player_playing(const struct player *player)
{
    const struct show *show = &player->show;
    bool is_superseded = player->load.stage == STAGE_PROVEN || !show->current;
    return is_superseded ? show->pending : show->current;
}

static const char *playing_name(const struct player *player)
{
    const struct playback *playing = player_playing(player);
    return playing ? playing->scene->name : NULL;
}

bool player_is_playing_played(const struct player *player)
{
    const struct playback *playing = player_playing(player);
    return playing && playing->is_played;
}

static bool is_on_screen(const struct player *player, const char *name, bool is_played)
{
    const struct playback *current = player->show.current;
    return current && current->is_played == is_played && name_equal(current->scene->name, name);
}

static bool is_loading_for_screen(const struct player *player)
{
    return player->load.reason != LOAD_NONE && player->load.reason != LOAD_CHECK;
}

bool player_is_changing(const struct player *player)
{
    return is_loading_for_screen(player) || player->show.previous;
}

/* Any other load is begun again by the next tick, so a request may cut it short. */
bool player_is_busy(const struct player *player)
{
    const struct load *load = &player->load;
    return load->reason != LOAD_NONE &&
           (load->request != NO_REQUEST || load->stage == STAGE_PROVEN ||
            load->reason == LOAD_RELOAD || !player->show.current);
}

double player_sky_date(const struct player *player, double date)
{
    bool follows_clock = !player->date_is_chosen && !player->show.paused;
    return follows_clock ? date : player->show.conditions.viewpoint.date;
}

/* NULL for a played shader, and for a scene whose files have changed since it was loaded. */
static struct catalogue_entry *entry_of(const struct player *player,
                                        const struct playback *playback)
{
    struct catalogue_entry *entry =
        playback ? catalogue_entry_named(&player->catalogue, playback->scene->name) : NULL;
    return entry && entry->scene == playback->scene ? entry : NULL;
}

const struct catalogue_entry *player_suspect(const struct player *player)
{
    const struct show *show = &player->show;
    return player->has_screen ? entry_of(player, show->pending ? show->pending : show->current)
                              : NULL;
}

bool player_can_restart_unnoticed(const struct player *player)
{
    return player->has_screen && !player->show.paused && !player->date_is_chosen &&
           !player_is_playing_played(player) && !player_is_busy(player);
}

/* The beginning and the end of a load. */

static void report_error(struct player *player, const char *text)
{
    actions_add(&player->actions, ACTION_REPORT_ERROR, text);
}

static void refuse(struct player *player, request_id request, const char *cause)
{
    actions_answer(&player->actions, ACTION_REFUSE, request, cause);
}

static void reply(struct player *player, request_id request)
{
    actions_answer(&player->actions, ACTION_REPLY, request, playing_name(player));
}

static void end_retry(struct load *load)
{
    replace_string(&load->first_failure, NULL);
    replace_string(&load->reverted, NULL);
}

static void end_load(struct player *player)
{
    if (player->load.reason == LOAD_NONE)
        return;
    show_reject(&player->show);
    selection_finish(&player->load.draft);
    end_retry(&player->load);
    player->load = (struct load){0};
    actions_add(&player->actions, ACTION_RETRY_REQUESTS, NULL);
}

/* Gives up any load that is under way. The caller edits the draft that this returns, and then
 * proposes a scene or concludes. */
static struct selection *begin_load(struct player *player, enum load_reason reason,
                                    request_id request)
{
    end_load(player);
    player->load = (struct load){.reason = reason, .request = request};
    selection_copy(&player->load.draft, &player->selection);
    return &player->load.draft;
}

static void propose(struct player *player, struct scene *scene, bool is_played)
{
    struct value values[PARAMETER_LIMIT];
    selection_values(&player->load.draft, &player->config.settings, scene, is_played, values);
    struct playback *playback = playback_create(scene, values, player->show.clock);
    playback->is_played = is_played;
    bool continues = is_on_screen(player, scene->name, is_played);
    if (continues)
        playback_continue(playback, player->show.current);
    if (!continues || player->load.reason == LOAD_TIME_RESTART)
        playback_set_time(playback, 0);
    show_propose(&player->show, playback);
}

static void propose_current_again(struct player *player)
{
    propose(player, player->show.current->scene, player->show.current->is_played);
}

static void swap_in_draft(struct player *player)
{
    struct selection old = player->selection;
    player->selection = player->load.draft;
    player->load.draft = old;
    actions_add(&player->actions, ACTION_SAVE, NULL);
}

/* What the load was for has come about, and player_playing is its scene. */
static void commit(struct player *player)
{
    struct selection *draft = &player->load.draft;
    const char *name = playing_name(player);
    /* A played shader's settings last through new versions of it, and no longer. */
    struct settings *played = &draft->played_settings;
    if (played->count &&
        !(player_is_playing_played(player) && name_equal(played->items[0].scene, name)))
        settings_finish(played);
    if (player->load.reason == LOAD_STEP && !draft->playlist.looping)
        replace_string(&draft->choices.held, name);
    swap_in_draft(player);
    reply(player, player->load.request);
    player->load.request = NO_REQUEST;
}

/* Ends a load with no other scene on its way. `cause` is NULL if all is well. */
static void conclude(struct player *player, const char *cause)
{
    if (!cause) {
        commit(player);
    } else {
        refuse(player, player->load.request, cause);
        if (player->load.reason == LOAD_ADVANCE) { /* it has had its turn, and waits for the next */
            swap_in_draft(player);
            player->may_be_deleted = false;
        }
    }
    end_load(player);
}

/* Moving through the playlist. */

static struct scene *any_working_scene(const struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++)
        if (!catalogue->entries[i].error)
            return catalogue->entries[i].scene;
    return NULL;
}

/* Steps on until a scene is worth proposing. `cause` is why the last one failed, or NULL. */
static void step_on(struct player *player, const char *cause)
{
    struct load *load = &player->load;
    struct error error;
    while (load->steps_left-- > 0) {
        const char *name = playlist_step(&load->draft.playlist, load->direction);
        if (is_on_screen(player, name, false))
            break;
        struct scene *scene = catalogue_scene(&player->catalogue, name, &error);
        if (scene) {
            propose(player, scene, false);
            return;
        }
        cause = error.text;
        report_error(player, cause);
    }
    /* Anything is better than a black wall. */
    struct scene *last_resort = player->show.current ? NULL : any_working_scene(&player->catalogue);
    if (last_resort)
        propose(player, last_resort, false);
    else
        conclude(player, cause);
}

static void start_stepping(struct player *player, int direction)
{
    player->load.direction = direction;
    player->load.steps_left = player->load.draft.playlist.names.count;
    step_on(player, NULL);
}

static void advance(struct player *player, request_id request)
{
    begin_load(player, LOAD_ADVANCE, request);
    start_stepping(player, 1);
}

static void loop_from_the_start(struct player *player)
{
    struct playlist *playlist = &player->selection.playlist;
    playlist_loop(playlist, &playlist->names, NULL);
    advance(player, NO_REQUEST);
}

/* Returns whether the scene that is playing is in the new loop. */
static bool choose_loop(const struct player *player, struct selection *selection,
                        const struct strings *names)
{
    replace_string(&selection->choices.held, NULL);
    replace_string(&selection->awaited, NULL);
    strings_copy(&selection->choices.loop, names);
    return playlist_loop(&selection->playlist, names->count ? names : &player->config.playlist,
                         player_is_playing_played(player) ? NULL : playing_name(player));
}

/* Only a hold that was asked for is saved. */
static void hold(struct player *player, struct scene *scene, request_id request)
{
    struct selection *draft = begin_load(player, LOAD_HOLD, request);
    replace_string(&draft->awaited, NULL);
    playlist_hold(&draft->playlist, scene->name);
    if (request != NO_REQUEST)
        replace_string(&draft->choices.held, scene->name);
    if (player->show.current && player->show.current->scene == scene)
        conclude(player, NULL);
    else
        propose(player, scene, false);
}

/* With nothing on the screen: holds the scene of this name if there is one, and otherwise loops. */
static void show_first_scene(struct player *player, const char *name)
{
    struct error error;
    struct scene *scene = name ? catalogue_scene(&player->catalogue, name, &error) : NULL;
    if (scene) {
        hold(player, scene, NO_REQUEST);
        return;
    }
    if (name) {
        replace_string(&player->selection.awaited, name);
        error_set(&error, "the chosen scene cannot be shown, so the playlist loops: %s",
                  error.text);
        report_error(player, error.text);
    }
    loop_from_the_start(player);
}

/* The outcome of a load. */

/* Only a screen can tell whether a scene works. */
static void note_outcome(struct player *player, const char *error)
{
    struct catalogue_entry *entry = entry_of(player, player->show.pending);
    if (!entry || !player->has_screen)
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
              playing_name(player), player->load.reverted, player->load.first_failure);
    report_error(player, error.text);
}

static void prove(struct player *player)
{
    struct load *load = &player->load;
    if (load->stage == STAGE_PROVEN)
        return;
    bool was_requested = load->request != NO_REQUEST;
    bool was_retried = load->stage == STAGE_RETRYING;
    load->stage = STAGE_PROVEN;
    note_outcome(player, NULL);
    if (was_retried)
        report_reverted_choices(player);
    commit(player);

    const char *name = playing_name(player);
    if (is_on_screen(player, name, player_is_playing_played(player)))
        return;
    if (was_requested) {
        AUTO_FREE char *line = xasprintf("showing %s", name);
        actions_add(&player->actions, ACTION_LOG, line);
    }
    actions_add(&player->actions, ACTION_ANNOUNCE_SCENE, name);
}

static void accept(struct player *player)
{
    prove(player);
    const struct playback *pending = player->show.pending;
    if (player->has_screen && !pending->is_played)
        note_settings_as_proven(player, pending->scene);
    bool is_edit =
        player->load.reason == LOAD_EDIT ||
        (player->load.reason == LOAD_PLAY && is_on_screen(player, pending->scene->name, true));
    double fade = fmin(player->config.fade, is_edit ? EDIT_FADE_SECONDS : INFINITY);
    show_accept(&player->show, player->has_screen ? fade : 0);
    end_load(player);
}

/* A screen that is lit later can still fail on a scene that the others have proven. */
static void take_back_proof(struct player *player)
{
    bool was_announced =
        !is_on_screen(player, playing_name(player), player_is_playing_played(player));
    swap_in_draft(player);
    player->load.stage = STAGE_TRYING;
    if (was_announced && player->show.current)
        actions_add(&player->actions, ACTION_ANNOUNCE_SCENE, playing_name(player));
}

/* A choice that was taken on trust, or saved by an earlier run, must not keep its scene off the
 * screen, where `reset` could never reach it. Returns whether there is such a choice to drop. */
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
    propose(player, failed->scene, false);
    return true;
}

/* The load has left the screen black. */
static void recover(struct player *player, enum load_reason reason, const struct playback *failed)
{
    struct selection *selection = &player->selection;
    bool is_held = !selection->playlist.looping;
    if (failed->is_played) {
        show_first_scene(player, is_held ? selection->choices.held : NULL);
        return;
    }
    if ((reason == LOAD_HOLD || is_held) && !selection->awaited)
        replace_string(&selection->awaited, failed->scene->name);
    loop_from_the_start(player);
}

static void give_up_scene(struct player *player, const char *cause)
{
    enum load_reason reason = player->load.reason;
    bool was_requested = player->load.request != NO_REQUEST;
    struct playback *current = player->show.current;
    struct playback *failed = playback_ref(player->show.pending);
    if (reason != LOAD_SETTING) /* there the choice is at fault, and not the scene */
        note_outcome(player, cause);
    report_error(player, cause);
    show_reject(&player->show);

    if (reason == LOAD_STEP || reason == LOAD_ADVANCE) {
        step_on(player, cause);
    } else if (reason == LOAD_CONDITIONS) { /* the new sky comes all the same, without a fade */
        feeds_set(&current->feeds, &player->show.conditions);
        conclude(player, NULL);
    } else {
        if (reason == LOAD_TIME_RESTART)
            current->time_overdue = current->time;
        conclude(player, cause);
        if (!current && !was_requested)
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

static void on_failed(struct player *player, const char *cause)
{
    struct load *load = &player->load;
    if (load->stage == STAGE_RETRYING) { /* so the choices were not at fault, and they stay */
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

/* With no screen to try it on, a scene is believed to work unless it is known not to. */
static void judge_without_screen(struct player *player)
{
    const struct show *show = &player->show;
    const struct catalogue_entry *entry = entry_of(player, show->pending);
    bool was_showing = player->load.reason == LOAD_RESTORE ||
                       (show->current && show->current->scene == show->pending->scene);
    if (entry && entry->error && !was_showing)
        give_up_scene(player, entry->error);
    else
        accept(player);
}

/* Following the files. */

/* Shows the present scene afresh. If it has been deleted, the playlist takes over. */
static void refresh(struct player *player, request_id request)
{
    const char *name = playing_name(player);
    const struct catalogue_entry *entry =
        name ? catalogue_entry_named(&player->catalogue, name) : NULL;
    if (player_is_playing_played(player)) {
        reply(player, request);
    } else if (!entry) {
        struct selection *draft = begin_load(player, LOAD_ADVANCE, request);
        if (!draft->playlist.looping && !draft->awaited)
            replace_string(&draft->awaited, name);
        start_stepping(player, 1);
    } else if (!entry->scene) {
        report_error(player, entry->error);
        refuse(player, request, entry->error);
    } else {
        begin_load(player, LOAD_RELOAD, request);
        propose(player, entry->scene, false);
    }
}

static struct scene *untried_scene(const struct player *player, const char *name)
{
    const struct catalogue_entry *entry =
        name ? catalogue_entry_named(&player->catalogue, name) : NULL;
    return entry && entry->is_untried ? entry->scene : NULL;
}

static void check_next_untried(struct player *player)
{
    for (; player->next_to_check < player->catalogue.count; player->next_to_check++) {
        const struct catalogue_entry *entry = &player->catalogue.entries[player->next_to_check];
        if (entry->is_untried) {
            begin_load(player, LOAD_CHECK, NO_REQUEST);
            propose(player, entry->scene, false);
            return;
        }
    }
}

/* Begins the next thing that edited files call for, if there is nothing better to do. */
static void follow_edits(struct player *player)
{
    const struct playback *current = player->show.current;
    if (!player->has_screen || !current || is_loading_for_screen(player))
        return;
    const char *name = current->is_played ? NULL : current->scene->name;
    player->may_be_deleted =
        player->may_be_deleted && name && !catalogue_entry_named(&player->catalogue, name);
    struct scene *returned = untried_scene(player, player->selection.awaited);
    struct scene *edited = untried_scene(player, name);
    if (returned) {
        hold(player, returned, NO_REQUEST);
    } else if (edited) {
        begin_load(player, LOAD_EDIT, NO_REQUEST);
        propose(player, edited, false);
    } else if (player->may_be_deleted) {
        refresh(player, NO_REQUEST);
    } else if (player->load.reason == LOAD_NONE && !player->show.previous) {
        check_next_untried(player);
    }
}

/* The next begins at once, since a paused show would otherwise go to sleep. */
static void end_check(struct player *player, const char *cause)
{
    note_outcome(player, cause);
    if (cause)
        report_error(player, cause);
    end_load(player);
    follow_edits(player);
}

static void on_files_changed(struct player *player, struct catalogue fresh)
{
    const struct playback *in_use[] = {player->show.current, player->show.pending};
    struct strings urgent = {0};
    for (int i = 0; i < COUNT(in_use); i++)
        if (in_use[i])
            strings_add(&urgent, in_use[i]->scene->name);
    if (player->selection.awaited)
        strings_add(&urgent, player->selection.awaited);
    player->may_be_deleted |= edits_adopt(&player->catalogue, fresh, &urgent, &player->actions);
    player->next_to_check = 0;
    strings_finish(&urgent);
}

static void set_config(struct player *player, const struct player_config *config)
{
    struct player_config *own = &player->config;
    strings_copy(&own->playlist, &config->playlist);
    settings_copy(&own->settings, &config->settings);
    own->duration = config->duration;
    own->fade = config->fade;
    own->restart_after = config->restart_after;
    player->show.conditions.viewpoint.location = config->location;
}

/* Where the file and the socket disagree, the one that changed last wins. */
static void on_reload(struct player *player, const struct player_event *event)
{
    const struct player_config *config = event->reload.config;
    struct selection *selection = &player->selection;
    end_load(player);
    if (config) {
        const struct settings *old = &player->config.settings;
        settings_remove_changed(&selection->choices.settings, old, &config->settings);
        settings_remove_changed(&player->proven_settings, old, &config->settings);
        set_config(player, config);
        actions_add(&player->actions, ACTION_SAVE, NULL);
    }
    if (!event->reload.playlist_is_edited || choose_loop(player, selection, &(struct strings){0}) ||
        player_is_playing_played(player)) {
        refresh(player, event->request);
        return;
    }
    selection->playlist.elapsed = player->config.duration; /* in case a request cuts this short */
    advance(player, event->request);
}

/* Requests. */

static void on_hold(struct player *player, const char *name, request_id request)
{
    struct error error;
    struct scene *scene = catalogue_scene(&player->catalogue, name, &error);
    if (scene)
        hold(player, scene, request);
    else
        refuse(player, request, error.text);
}

static void on_step(struct player *player, int direction, request_id request)
{
    replace_string(&begin_load(player, LOAD_STEP, request)->awaited, NULL);
    start_stepping(player, direction);
}

static void on_loop(struct player *player, const struct strings *names, request_id request)
{
    struct error error;
    for (int i = 0; i < names->count; i++) {
        if (!catalogue_find(&player->catalogue, names->items[i], &error)) {
            refuse(player, request, error.text);
            return;
        }
    }
    if (choose_loop(player, begin_load(player, LOAD_STEP, request), names))
        conclude(player, NULL);
    else
        start_stepping(player, 1);
}

static void on_play(struct player *player, struct scene *scene, request_id request)
{
    replace_string(&begin_load(player, LOAD_PLAY, request)->awaited, NULL);
    propose(player, scene, true);
}

static bool check_setting(const struct scene *scene, const char *key, const char *value,
                          struct error *error)
{
    struct value values[PARAMETER_LIMIT];
    if (value)
        return scene_set_value(scene, values, key, value, error);
    return !key || scene_find_parameter(scene, key, error) >= 0;
}

static void on_set(struct player *player, const char *key, const char *value, request_id request)
{
    struct error error = {NO_SCENE_MESSAGE};
    struct playback *current = player->show.current;
    if (!current || !check_setting(current->scene, key, value, &error)) {
        refuse(player, request, error.text);
        return;
    }
    bool was_moving_on = player->load.reason == LOAD_ADVANCE;
    struct selection *draft = begin_load(player, LOAD_SETTING, request);
    if (was_moving_on) /* stay with what is being adjusted */
        draft->playlist.elapsed = 0;
    settings_put(current->is_played ? &draft->played_settings : &draft->choices.settings,
                 current->scene->name, key, value);

    struct value values[PARAMETER_LIMIT];
    selection_values(draft, &player->config.settings, current->scene, current->is_played, values);
    if (playback_can_ease_to(current, values)) {
        playback_ease_to(current, values);
        conclude(player, NULL);
    } else {
        propose_current_again(player);
    }
}

/* A playback's own date only ever runs smoothly. For a leap, a copy that has the new sky is faded
 * in over it, so the light changes and nothing lurches. */
static void fade_to_conditions(struct player *player, request_id request)
{
    begin_load(player, LOAD_CONDITIONS, request);
    propose_current_again(player);
}

static void on_date(struct player *player, double date, bool is_chosen, request_id request)
{
    player->date_is_chosen = is_chosen;
    player->show.conditions.viewpoint.date = date;
    actions_add(&player->actions, ACTION_ANNOUNCE_DATE, NULL)->number = date;
    if (player->show.current && feeds_are_read(&player->show.current->feeds))
        fade_to_conditions(player, request);
    else
        reply(player, request);
}

static void on_pause(struct player *player, bool paused, request_id request)
{
    if (paused != player->show.paused)
        actions_add(&player->actions, ACTION_ANNOUNCE_PAUSE, NULL)->number = paused;
    player->show.paused = paused;
    actions_answer(&player->actions, ACTION_ACKNOWLEDGE, request, NULL);
}

/* Time and the screens. */

static bool has_any_of(const struct catalogue *catalogue, const struct strings *names)
{
    for (int i = 0; i < names->count; i++)
        if (catalogue_entry_named(catalogue, names->items[i]))
            return true;
    return false;
}

static void on_start(struct player *player, const struct choices *saved, const char *scene)
{
    choices_copy(&player->selection.choices, saved);
    if (has_any_of(&player->catalogue, &saved->loop))
        playlist_loop(&player->selection.playlist, &saved->loop, NULL);
    show_first_scene(player, scene ? scene : saved->held);
}

static bool time_is_too_large(const struct player *player)
{
    const struct playback *current = player->show.current;
    return current->reads_time && !player->show.paused &&
           current->time >= player->config.restart_after + current->time_overdue;
}

static void on_tick(struct player *player, double time, double date)
{
    struct show *show = &player->show;
    double seconds = fmax(0, time - player->time); /* another screen may be a little ahead */
    player->time += seconds;
    show_advance(show, seconds);
    show->conditions.viewpoint.date = player_sky_date(player, date);
    struct catalogue_entry *shown = entry_of(player, show->current);
    if (shown && !show->paused)
        shown->seconds_shown += seconds;

    if (!show->paused && !player_is_playing_played(player)) {
        playlist_advance(&player->load.draft.playlist, seconds, player->config.duration);
        if (playlist_advance(&player->selection.playlist, seconds, player->config.duration) &&
            !player_is_changing(player))
            advance(player, NO_REQUEST);
    }
    follow_edits(player);
    if (player_is_changing(player) || !show->current)
        return;
    if (time_is_too_large(player)) {
        begin_load(player, LOAD_TIME_RESTART, NO_REQUEST);
        propose_current_again(player);
    } else if (feeds_are_out_of_step(&show->current->feeds, &show->conditions)) {
        fade_to_conditions(player, NO_REQUEST);
    }
}

/* A new GL context has nothing ready, so the scene is loaded over again. */
static void restore(struct player *player)
{
    begin_load(player, LOAD_RESTORE, NO_REQUEST);
    show_restart(&player->show);
}

static void on_screen_on(struct player *player, double time)
{
    player->has_screen = true;
    player->time = time;
    if (player->show.current)
        restore(player);
}

static void on_screen_off(struct player *player)
{
    player->has_screen = false;
    if (player->load.reason == LOAD_CHECK) {
        end_load(player);
    } else if (player->load.stage == STAGE_RETRYING) {
        cancel_retry(player);
        propose(player, player->show.pending->scene, false);
    }
}

static void on_gpu_hung(struct player *player)
{
    const struct playback *current = player->show.current;
    if (!current || current->scene->is_built_in || player->load.reason != LOAD_NONE)
        return;
    AUTO_FREE char *cause =
        xasprintf("%s: the GPU never finishes its frames; simplify it", current->scene->path);
    restore(player);
    give_up_scene(player, cause);
}

static void on_progress(struct player *player, const struct player_event *event)
{
    const char *cause = event->type == EVENT_FAILED ? event->cause : NULL;
    if (player->load.reason == LOAD_NONE)
        return;
    if (player->load.reason == LOAD_CHECK)
        end_check(player, cause);
    else if (cause)
        on_failed(player, cause);
    else if (event->type == EVENT_PROVEN)
        prove(player);
    else
        accept(player);
}

static void take_event(struct player *player, const struct player_event *event, double date)
{
    switch (event->type) {
    case EVENT_HOLD:
        on_hold(player, event->name, event->request);
        break;
    case EVENT_STEP:
        on_step(player, event->direction, event->request);
        break;
    case EVENT_LOOP:
        on_loop(player, event->names, event->request);
        break;
    case EVENT_SET:
        on_set(player, event->setting.key, event->setting.value, event->request);
        break;
    case EVENT_PLAY:
        on_play(player, event->scene, event->request);
        break;
    case EVENT_DATE:
        on_date(player, event->date.value, event->date.is_chosen, event->request);
        break;
    case EVENT_RELOAD:
        on_reload(player, event);
        break;
    case EVENT_PAUSE:
        on_pause(player, event->paused, event->request);
        break;
    case EVENT_START:
        on_start(player, event->start.saved, event->start.scene);
        break;
    case EVENT_TICK:
        on_tick(player, event->time, date);
        break;
    case EVENT_FILES_CHANGED:
        on_files_changed(player, event->catalogue);
        break;
    case EVENT_LOCATION:
        player->show.conditions.viewpoint.location = event->location;
        break;
    case EVENT_SCREEN_ON:
        on_screen_on(player, event->time);
        break;
    case EVENT_SCREEN_OFF:
        on_screen_off(player);
        break;
    case EVENT_BRIGHTNESS:
        show_set_brightness(&player->show, event->brightness.target, event->brightness.at_once);
        break;
    case EVENT_PROVEN:
    case EVENT_LOADED:
    case EVENT_FAILED:
        on_progress(player, event);
        break;
    case EVENT_GPU_HUNG:
        on_gpu_hung(player);
        break;
    }
}

struct actions player_handle(struct player *player, const struct player_event *event, double date)
{
    player->show.conditions.viewpoint.date = player_sky_date(player, date);
    if (event->type < EVENT_PAUSE && player_is_busy(player))
        refuse(player, event->request, "another change of scene is under way; try again");
    else
        take_event(player, event, date);
    while (!player->has_screen && player->show.pending)
        judge_without_screen(player);
    struct actions actions = player->actions;
    player->actions = (struct actions){0};
    return actions;
}

void player_init(struct player *player, struct catalogue catalogue,
                 const struct player_config *config, double date)
{
    *player = (struct player){.catalogue = catalogue};
    /* Starting the phases from the date gives each boot a different sky. */
    show_init(&player->show, date);
    set_config(player, config);
    playlist_loop(&player->selection.playlist, &config->playlist, NULL);
}

void player_finish(struct player *player)
{
    end_load(player);
    actions_finish(&player->actions);
    show_finish(&player->show);
    selection_finish(&player->selection);
    settings_finish(&player->proven_settings);
    strings_finish(&player->config.playlist);
    settings_finish(&player->config.settings);
    catalogue_finish(&player->catalogue);
}
