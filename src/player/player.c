#include "player/player.h"

#include "base/memory.h"
#include "base/parse.h"
#include "player/edits.h"
#include "player/landscapes.h"
#include "player/load.h"
#include "scene/weather.h"
#include "sky/daylight.h"

/* The names that the list stands for now, which the caller finishes. It is never empty. */
static struct strings configured_playlist(const struct player *player)
{
    const struct player_config *config = &player->config;
    struct strings names = catalogue_expand(
        &player->catalogue, player->is_day ? &config->day_playlist : &config->night_playlist);
    if (!names.count)
        names = catalogue_expand(&player->catalogue, &config->playlist);
    if (!names.count && config->last_resort)
        strings_split(&names, config->last_resort, ",");
    if (!names.count)
        strings_copy(&names, &config->playlist);
    return names;
}

/* Those of the chosen loop, unless it has no scene. The caller finishes them. */
static struct strings names_to_play(const struct player *player, const struct selection *selection)
{
    struct strings names = catalogue_expand(&player->catalogue, &selection->choices.loop);
    for (int i = 0; i < names.count; i++)
        if (catalogue_entry_named(&player->catalogue, names.items[i]))
            return names;
    strings_finish(&names);
    return configured_playlist(player);
}

/* Returns as playlist_loop does. */
static bool start_loop(const struct player *player, struct selection *selection,
                       const char *showing)
{
    struct strings names = names_to_play(player, selection);
    bool is_listed = playlist_loop(&selection->playlist, &names, showing);
    strings_finish(&names);
    return is_listed;
}

static const char *playing_from_catalogue(const struct player *player)
{
    return player_is_playing_played(player) ? NULL : player_playing_name(player);
}

/* Returns whether the scene that is playing is in the new loop. */
static bool choose_loop(const struct player *player, struct selection *selection,
                        const struct strings *names)
{
    replace_string(&selection->choices.held, NULL);
    replace_string(&selection->missing_hold, NULL);
    strings_copy(&selection->choices.loop, names);
    return start_loop(player, selection, playing_from_catalogue(player));
}

/* Shows the present scene afresh. If it has been deleted, the playlist takes over. */
static void refresh(struct player *player, request_id request)
{
    const char *name = player_playing_name(player);
    const struct catalogue_entry *entry =
        name ? catalogue_entry_named(&player->catalogue, name) : NULL;
    if (player_is_playing_played(player)) {
        actions_answer(&player->actions, ACTION_REPLY, request, player_playing_name(player));
    } else if (!entry) {
        struct selection *draft = load_begin(player, LOAD_ADVANCE, request);
        if (!draft->playlist.looping && !draft->missing_hold)
            replace_string(&draft->missing_hold, name);
        load_step(player, 1);
    } else if (!entry->scene) {
        actions_add(&player->actions, ACTION_REPORT_ERROR, entry->error);
        actions_answer(&player->actions, ACTION_REFUSE, request, entry->error);
    } else {
        load_begin(player, LOAD_RELOAD, request);
        load_propose(player, entry->scene, false);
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
            load_begin(player, LOAD_CHECK, NO_REQUEST);
            load_propose(player, entry->scene, false);
            return;
        }
    }
}

/* Whether a load is under way that another may not replace unasked. That of a full scene is begun
 * again for as long as its opening is up. */
static bool load_must_finish(const struct player *player)
{
    return player_is_loading(player) && player->load.reason != LOAD_FULL;
}

/* Begins the next load that edited files need, unless one is under way. */
static void follow_edits(struct player *player)
{
    const struct playback *current = player->show.current;
    if (!player->has_screen || !current || load_must_finish(player))
        return;
    const char *name = current->is_played ? NULL : current->scene->name;
    player->may_be_deleted =
        player->may_be_deleted && name && !catalogue_entry_named(&player->catalogue, name);
    struct scene *returned = untried_scene(player, player->selection.missing_hold);
    struct scene *edited = untried_scene(player, name);
    if (returned) /* which needs no load if it is on the screen already */
        load_hold(player, returned, NO_REQUEST);
    if (load_must_finish(player))
        return;
    if (edited) {
        load_begin(player, LOAD_EDIT, NO_REQUEST);
        load_propose(player, edited, false);
    } else if (player->may_be_deleted) {
        refresh(player, NO_REQUEST);
    }
    if (player->load.reason == LOAD_NONE && !player->show.previous)
        check_next_untried(player);
}

/* Scenes join and leave by the patterns. A loop that names each scene waits for its own. */
static void follow_catalogue(const struct player *player, struct selection *selection,
                             const struct playback *showing)
{
    struct playlist *playlist = &selection->playlist;
    const char *name = showing && !showing->is_played ? showing->scene->name : NULL;
    struct strings names = names_to_play(player, selection);
    if (!strings_equal(&playlist->names, &names) &&
        !strings_equal(&playlist->names, &selection->choices.loop) &&
        !playlist_update(playlist, &names, name))
        playlist->elapsed = player->config.duration;
    strings_finish(&names);
}

static void on_files_changed(struct player *player, struct catalogue fresh)
{
    const struct playback *in_use[] = {player->show.current, player->show.pending};
    struct strings urgent = {0};
    for (int i = 0; i < COUNT(in_use); i++)
        if (in_use[i])
            strings_add(&urgent, in_use[i]->scene->name);
    if (player->selection.missing_hold)
        strings_add(&urgent, player->selection.missing_hold);
    player->may_be_deleted |= edits_adopt(&player->catalogue, fresh, &urgent, &player->actions);
    landscapes_take_back(player);
    player->next_to_check = 0;
    strings_finish(&urgent);
    follow_catalogue(player, &player->selection, player_playing(player));
    if (player->load.reason != LOAD_NONE)
        follow_catalogue(player, &player->load.draft,
                         player->load.stage == STAGE_PROVEN ? player->show.current
                                                            : player->show.pending);
}

static void set_config(struct player *player, const struct player_config *config)
{
    struct player_config *own = &player->config;
    if (own->shuffles != config->shuffles) /* the show's clock starts from the date */
        player->selection.playlist.seed =
            config->shuffles ? (uint64_t)fabs(player->show.clock) + 1 : 0;
    own->shuffles = config->shuffles;
    strings_copy(&own->playlist, &config->playlist);
    strings_copy(&own->day_playlist, &config->day_playlist);
    strings_copy(&own->night_playlist, &config->night_playlist);
    settings_copy(&own->settings, &config->settings);
    own->last_resort = config->last_resort;
    own->duration = config->duration;
    own->fade = config->fade;
    own->restart_after = config->restart_after;
    player->show.conditions.viewpoint.location = config->location;
}

/* New values in the configuration count as an edit of a scene that is on the screen, which must
 * come to show them, and of one that has failed, which they may have mended. */
static void mark_reconfigured_scenes(struct player *player, const struct settings *fresh)
{
    for (int i = 0; i < player->catalogue.count; i++) {
        struct catalogue_entry *entry = &player->catalogue.entries[i];
        if (entry->scene && (entry->error || player_is_on_screen(player, entry->name, false)) &&
            settings_differ(&player->config.settings, fresh, entry->name))
            entry->is_untried = true;
    }
    player->next_to_check = 0;
}

/* Unless a loop was chosen. If the scene that is playing is not in a new list, its time is up. */
static void follow_configured_playlist(struct player *player)
{
    struct playlist *playlist = &player->selection.playlist;
    struct strings names = names_to_play(player, &player->selection);
    if (!strings_equal(&playlist->names, &names) &&
        !playlist_replace(playlist, &names, playing_from_catalogue(player)))
        playlist->elapsed = player->config.duration;
    strings_finish(&names);
}

/* Where the file and the socket disagree, the one that changed last wins. */
static void reload(struct player *player, const struct player_event *event)
{
    const struct player_config *config = event->reload.config;
    struct selection *selection = &player->selection;
    load_cancel(player);
    if (config) {
        const struct settings *old = &player->config.settings;
        settings_remove_changed(&selection->choices.settings, old, &config->settings);
        settings_remove_changed(&player->proven_settings, old, &config->settings);
        mark_reconfigured_scenes(player, &config->settings);
        landscapes_take_back(player);
        set_config(player, config);
        /* One of its scenes may have come or gone. A chosen loop waits for its own. */
        if (!strings_equal(&selection->playlist.names, &selection->choices.loop))
            follow_configured_playlist(player);
        actions_add(&player->actions, ACTION_SAVE, NULL);
    }
    if (!event->reload.playlist_is_edited || choose_loop(player, selection, &(struct strings){0}) ||
        player_is_playing_played(player)) {
        if (!event->reload.keeps_scene || !player_playing(player))
            refresh(player, event->request);
        return;
    }
    selection->playlist.elapsed = player->config.duration; /* in case a request cuts this short */
    load_advance(player, event->request);
}

/* A new configuration may just have had the screen rebuilt. The reloaded scene is then loaded in
 * place of the old one, so that the reply tells whether it works. */
static void on_reload(struct player *player, const struct player_event *event)
{
    bool is_restoring = player->load.reason == LOAD_RESTORE;
    if (is_restoring)
        load_put_off_restore(player);
    reload(player, event);
    if (is_restoring)
        load_restore(player);
}

static void on_hold(struct player *player, const char *name, request_id request)
{
    struct error error;
    struct scene *scene = catalogue_scene(&player->catalogue, name, &error);
    if (scene)
        load_hold(player, scene, request);
    else
        actions_answer(&player->actions, ACTION_REFUSE, request, error.text);
}

static void on_step(struct player *player, int direction, request_id request)
{
    replace_string(&load_begin(player, LOAD_STEP, request)->missing_hold, NULL);
    load_step(player, direction);
}

static void on_loop(struct player *player, const struct strings *names, request_id request)
{
    struct error error;
    for (int i = 0; i < names->count; i++) {
        if (!catalogue_check_word(&player->catalogue, names->items[i], &error)) {
            actions_answer(&player->actions, ACTION_REFUSE, request, error.text);
            return;
        }
    }
    if (choose_loop(player, load_begin(player, LOAD_STEP, request), names))
        load_conclude(player, NULL);
    else
        load_step(player, 1);
}

static void on_play(struct player *player, struct scene *scene, request_id request)
{
    replace_string(&load_begin(player, LOAD_PLAY, request)->missing_hold, NULL);
    load_propose(player, scene, true);
}

static void on_try(struct player *player, struct scene *scene, request_id request)
{
    load_begin(player, LOAD_TRY, request);
    load_propose(player, scene, false);
}

/* A hold on the scene gives way to the playlist. The choices go even if no other scene works. */
static void on_forget(struct player *player, const char *name, request_id request)
{
    struct selection *selection = &player->selection;
    if (catalogue_entry_named(&player->catalogue, name)) { /* it was hiding another */
        actions_answer(&player->actions, ACTION_REPLY, request, player_playing_name(player));
        return;
    }
    load_cancel(player);
    const char *showing = playing_from_catalogue(player);
    bool is_showing = showing && name_equal(showing, name);
    bool was_held =
        selection_forget(selection, name) || (!selection->playlist.looping && is_showing);
    settings_put(&player->proven_settings, name, NULL, NULL);
    if (was_held) {
        replace_string(&selection->choices.held, NULL);
        replace_string(&selection->missing_hold, NULL);
        if (!start_loop(player, selection, showing))
            selection->playlist.elapsed = player->config.duration;
    }
    follow_catalogue(player, selection, player_playing(player));
    actions_add(&player->actions, ACTION_SAVE, NULL);
    if (is_showing)
        load_advance(player, request);
    else
        actions_answer(&player->actions, ACTION_REPLY, request, player_playing_name(player));
}

static bool check_setting(const struct scene *scene, const char *key, const char *value,
                          struct error *error)
{
    struct value values[PARAMETER_LIMIT];
    if (!key)
        return true;
    int index = scene_find_parameter(scene, key, error);
    if (index < 0 || !value)
        return index >= 0;
    /* Where no value is negative, a plus sign can only be meant as a step. */
    const struct parameter *parameter = &scene->parameters[index];
    if (leading_sign(value) > 0 && parameter_has_range(parameter) && parameter->low >= 0)
        return fail(error, "%s: 'set' takes no step such as '%s'; give the value, from %g to %g",
                    parameter->name, value, parameter->low, parameter->high);
    return scene_set_value(scene, values, key, value, error);
}

/* The scene on the screen, or else its edited form if only that takes the setting, as it does a
 * landscape that has just been added. NULL if neither does. */
static struct scene *scene_that_takes(const struct player *player, const char *key,
                                      const char *value, struct error *error)
{
    const struct playback *current = player->show.current;
    if (check_setting(current->scene, key, value, error))
        return current->scene;
    struct scene *edited = current->is_played ? NULL : untried_scene(player, current->scene->name);
    return edited && check_setting(edited, key, value, error) ? edited : NULL;
}

static struct selection *begin_setting(struct player *player, request_id request)
{
    bool was_moving_on = player->load.reason == LOAD_ADVANCE;
    struct selection *draft = load_begin(player, LOAD_SETTING, request);
    if (was_moving_on) /* stay on the scene that is being adjusted */
        draft->playlist.elapsed = 0;
    return draft;
}

/* Brings the draft's values to the scene on the screen. `scene` is that, or a new version of it. */
static void show_setting(struct player *player, struct scene *scene)
{
    struct playback *current = player->show.current;
    struct value values[PARAMETER_LIMIT];
    selection_values(&player->load.draft, &player->config.settings, scene, current->is_played,
                     values);
    weather_variant_choose(scene, values, &player->show.conditions.weather);
    scene_choose_opening(scene, values, playback_is_opening(current));
    if (scene == current->scene && playback_can_ease_to(current, values)) {
        playback_ease_to(current, values);
        load_conclude(player, NULL);
    } else {
        load_propose(player, scene, current->is_played);
    }
}

static void on_set(struct player *player, const char *key, const char *value, request_id request)
{
    struct error error = {NO_SCENE_MESSAGE};
    struct playback *current = player->show.current;
    struct scene *scene = current ? scene_that_takes(player, key, value, &error) : NULL;
    if (!scene) {
        actions_answer(&player->actions, ACTION_REFUSE, request, error.text);
        return;
    }
    struct selection *draft = begin_setting(player, request);
    settings_put(current->is_played ? &draft->played_settings : &draft->choices.settings,
                 current->scene->name, key, value);
    settings_put(&draft->set_aside, scene->name, key, NULL);
    show_setting(player, scene);
}

static void on_adjust(struct player *player, const struct adjustment *adjustment,
                      request_id request)
{
    struct error error;
    struct scene *scene = catalogue_scene(&player->catalogue, adjustment->scene, &error);
    if (!scene) {
        actions_answer(&player->actions, ACTION_REFUSE, request, error.text);
        return;
    }
    bool is_on_screen = player_is_on_screen(player, scene->name, false);
    struct selection *draft =
        is_on_screen ? begin_setting(player, request) : load_begin(player, LOAD_SETTING, request);
    for (int i = 0; i < adjustment->count; i++) {
        const struct change *change = &adjustment->changes[i];
        settings_put(&draft->choices.settings, change->scene, change->key, change->value);
        settings_put(&draft->set_aside, change->scene, change->key, NULL);
    }
    if (is_on_screen) {
        show_setting(player, scene);
    } else if (adjustment->shows) {
        replace_string(&draft->missing_hold, NULL);
        replace_string(&draft->choices.held, scene->name);
        playlist_hold(&draft->playlist, scene->name);
        load_propose(player, scene, false);
    } else {
        load_conclude(player, NULL);
    }
}

/* A playback's own date only ever runs smoothly. For a jump, a copy that has the new conditions is
 * faded in over it. */
static void fade_to_conditions(struct player *player, request_id request)
{
    load_begin(player, LOAD_CONDITIONS, request);
    load_propose_current(player);
}

static void on_date(struct player *player, double date, bool is_chosen, request_id request)
{
    player->date_is_chosen = is_chosen;
    player->show.conditions.viewpoint.date = date;
    actions_add(&player->actions, ACTION_ANNOUNCE_DATE, NULL)->number = date;
    if (player->show.current && feeds_use_viewpoint(&player->show.current->feeds))
        fade_to_conditions(player, request);
    else
        actions_answer(&player->actions, ACTION_REPLY, request, player_playing_name(player));
}

static void on_pause(struct player *player, bool paused, request_id request)
{
    if (paused != player->show.paused)
        actions_add(&player->actions, ACTION_ANNOUNCE_PAUSE, NULL)->number = paused;
    player->show.paused = paused;
    actions_answer(&player->actions, ACTION_ACKNOWLEDGE, request, NULL);
}

static void on_start(struct player *player, const struct choices *saved, const char *scene)
{
    choices_copy(&player->selection.choices, saved);
    start_loop(player, &player->selection, NULL);
    load_first_scene(player, scene ? scene : saved->held);
}

/* At sunrise and sunset the other list takes over. A load has its own copy, so this waits. */
static void follow_sun(struct player *player, double date)
{
    bool is_day = daylight_is_up(player->show.conditions.viewpoint.location, date);
    if (is_day == player->is_day || player->load.reason != LOAD_NONE)
        return;
    player->is_day = is_day;
    if (player->config.day_playlist.count || player->config.night_playlist.count)
        follow_configured_playlist(player);
}

static void advance_playlist(struct player *player, double seconds)
{
    if (player->show.paused || player_is_playing_played(player))
        return;
    playlist_advance(&player->load.draft.playlist, seconds, player->config.duration);
    if (playlist_advance(&player->selection.playlist, seconds, player->config.duration) &&
        !player_is_changing(player))
        load_advance(player, NO_REQUEST);
}

static bool time_is_too_large(const struct player *player)
{
    const struct playback *current = player->show.current;
    return current->reads_time && !player->show.paused &&
           current->time >= player->config.restart_after + current->time_overdue;
}

static bool is_out_of_step(const struct show *show)
{
    const struct playback *current = show->current;
    return feeds_are_out_of_step(&current->feeds) ||
           (!current->keeps_variant &&
            weather_variant_is_wrong(current->scene, current->values, &show->conditions.weather));
}

static void on_tick(struct player *player, double time, double date)
{
    struct show *show = &player->show;
    double seconds = fmax(0, time - player->time); /* another screen may be a little ahead */
    player->time += seconds;
    show_advance(show, seconds);
    show->conditions.viewpoint.date = player_sky_date(player, date);
    if (show->current && !show->paused)
        feeds_slew(&show->current->feeds, seconds);
    struct catalogue_entry *shown = player_entry_of(player, show->current);
    if (shown && !show->paused && !playback_is_opening(show->current))
        shown->seconds_shown += seconds;

    follow_sun(player, date);
    advance_playlist(player, seconds);
    follow_edits(player);
    if (load_must_finish(player) || show->previous || !show->current)
        return;
    if (time_is_too_large(player)) {
        load_begin(player, LOAD_TIME_RESTART, NO_REQUEST);
        load_propose_current(player);
    } else if (is_out_of_step(show)) {
        fade_to_conditions(player, NO_REQUEST);
    }
}

/* A screen that went off at night comes on in the morning with the day's scene and weather. */
static void on_screen_on(struct player *player, double time, double date)
{
    player->has_screen = true;
    weather_ease_settle(&player->show.conditions.weather);
    player->time = time;
    follow_sun(player, date);
    advance_playlist(player, 0);
    if (player->show.current)
        load_restore(player);
}

static void on_gpu_hung(struct player *player)
{
    const struct playback *current = player->show.current;
    if (!current || current->scene->is_built_in ||
        (player->load.reason != LOAD_NONE && player->load.reason != LOAD_FULL))
        return;
    load_cancel(player);
    AUTO_FREE char *cause =
        xasprintf("%s: the GPU never finishes its frames; simplify it", current->scene->path);
    load_restore(player);
    load_fail(player, cause);
}

static void on_progress(struct player *player, const struct player_event *event)
{
    enum load_reason reason = player->load.reason;
    const char *cause = event->type == EVENT_FAILED ? event->cause : NULL;
    if (reason == LOAD_NONE)
        return;
    if (cause && landscapes_set_aside_broken(player, cause)) {
        load_propose(player, player->show.pending->scene, false);
    } else if (reason == LOAD_CHECK) {
        load_end_check(player, cause);
        follow_edits(player); /* at once, since a paused show would otherwise stop sending ticks */
    } else if (reason == LOAD_TRY) {
        load_end_try(player, cause);
    } else if (cause) {
        load_fail(player, cause);
    } else if (event->type == EVENT_PROVEN) {
        if (reason != LOAD_FULL) /* nobody awaits it, and requests queue behind a proven load */
            load_prove(player);
    } else {
        load_accept(player);
    }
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
    case EVENT_ADJUST:
        on_adjust(player, event->adjustment, event->request);
        break;
    case EVENT_PLAY:
        on_play(player, event->scene, event->request);
        break;
    case EVENT_TRY:
        on_try(player, event->scene, event->request);
        break;
    case EVENT_FORGET:
        on_forget(player, event->name, event->request);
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
    case EVENT_WEATHER:
        weather_ease_to(&player->show.conditions.weather, event->weather);
        break;
    case EVENT_SCREEN_ON:
        on_screen_on(player, event->time, date);
        break;
    case EVENT_SCREEN_OFF:
        player->has_screen = false;
        load_lose_screen(player);
        break;
    case EVENT_BRIGHTNESS:
        show_set_brightness(&player->show, event->brightness.target, event->brightness.at_once);
        break;
    case EVENT_LOAD_SLOW:
        load_mark_slow(player);
        break;
    case EVENT_PROVEN:
    case EVENT_LOADED:
    case EVENT_FAILED:
        on_progress(player, event);
        break;
    case EVENT_END_FADE:
        show_end_fade(&player->show);
        break;
    case EVENT_GPU_HUNG:
        on_gpu_hung(player);
        break;
    }
}

struct actions player_handle(struct player *player, const struct player_event *event, double date)
{
    player->show.conditions.viewpoint.date = player_sky_date(player, date);
    bool was_busy = player_is_busy(player);
    struct playback *full =
        player->load.reason == LOAD_FULL ? playback_ref(player->show.pending) : NULL;
    if (player_must_wait(player, event->type))
        actions_answer(&player->actions, ACTION_REFUSE, event->request,
                       "another change of scene is under way; try again");
    else
        take_event(player, event, date);
    while (!player->has_screen && player->show.pending)
        load_judge_without_screen(player);
    if (player->has_screen && playback_is_opening(player->show.current) &&
        !player_is_loading(player))
        load_full_scene(player, full);
    playback_unref(full);
    if (was_busy && !player_is_busy(player))
        actions_add(&player->actions, ACTION_RETRY_REQUESTS, NULL);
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
    player->is_day = daylight_is_up(config->location, date);
    start_loop(player, &player->selection, NULL);
}

void player_finish(struct player *player)
{
    load_cancel(player);
    show_finish(&player->show);
    selection_finish(&player->selection);
    settings_finish(&player->proven_settings);
    strings_finish(&player->config.playlist);
    strings_finish(&player->config.day_playlist);
    strings_finish(&player->config.night_playlist);
    settings_finish(&player->config.settings);
    catalogue_finish(&player->catalogue);
}
