#include "daemon/director.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "daemon/edits.h"
#include "daemon/quarantine.h"

/* The sky turns a quarter of a degree in this many seconds, which is not worth a fade. */
static const double SKY_TOLERANCE = 60;
static const double EDIT_FADE_SECONDS = 0.3;

void director_init(struct director *director, struct events *events, struct catalogue *catalogue,
                   const struct config *config, struct store *store)
{
    *director = (struct director){
        .events = events, .catalogue = catalogue, .config = config, .store = store};
    /* Starting the phases from the date gives each boot a different sky. */
    show_init(&director->show, clock_wall());
    director->show.viewpoint = director_viewpoint(director);
    playlist_loop(&director->playlist, &config->playlist, NULL);
}

void director_finish(struct director *director)
{
    show_finish(&director->show);
    playlist_finish(&director->playlist);
    settings_finish(&director->chosen);
    settings_finish(&director->for_played);
    free(director->held);
    free(director->missed);
    strings_finish(&director->loop);
    settings_finish(&director->change.fallback);
}

struct playback *director_playing(const struct director *director)
{
    const struct show *show = &director->show;
    return show->pending && (director->change.proven || !show->current) ? show->pending
                                                                        : show->current;
}

struct viewpoint director_viewpoint(const struct director *director)
{
    bool follows_clock = !director->date_is_chosen && !director->show.paused;
    return (struct viewpoint){follows_clock ? clock_wall() : director->show.viewpoint.date,
                              director->config->place.location};
}

bool director_is_busy(const struct director *director)
{
    return director->show.pending && (director->change.requested || director->change.proven);
}

bool director_is_loading(const struct director *director)
{
    return director->show.pending && !director->change.is_audition;
}

static bool is_playing_played(const struct director *director)
{
    const struct playback *playing = director_playing(director);
    return playing && playing->is_played;
}

static const char *playing_name(const struct director *director)
{
    const struct playback *playing = director_playing(director);
    return playing ? playing->scene->name : NULL;
}

static bool is_on_screen(const struct director *director, const char *name, bool is_played)
{
    const struct playback *current = director->show.current;
    return current && current->is_played == is_played && name_equal(current->scene->name, name);
}

/* NULL for a played shader, and for a scene whose files have changed since it was loaded. */
static struct catalogue_entry *entry_of(const struct director *director,
                                        const struct playback *playback)
{
    struct catalogue_entry *entry =
        playback ? catalogue_entry_named(director->catalogue, playback->scene->name) : NULL;
    return entry && entry->scene == playback->scene ? entry : NULL;
}

static void name_suspect(const struct director *director)
{
    const struct show *show = &director->show;
    const struct playback *newest = show->pending ? show->pending : show->current;
    quarantine_suspect(director->can_draw ? entry_of(director, newest) : NULL);
}

static void end_change(struct director *director)
{
    settings_finish(&director->change.fallback);
    director->change = (struct change){0};
    name_suspect(director);
    store_touch(director->store);
    server_retry(director->events->server);
}

/* Gives up any change that the playlist had begun by itself. */
static void begin_change(struct director *director, client_id client)
{
    show_reject(&director->show);
    end_change(director);
    director->change.client = client;
    director->change.requested = client != NO_CLIENT;
}

static cJSON *reply_with_scene(const struct director *director)
{
    cJSON *reply = reply_create();
    cJSON_AddStringToObject(reply, "scene", playing_name(director));
    return reply;
}

/* They last through new versions of the shader, and no longer. */
static void expire_played_settings(struct director *director)
{
    struct settings *settings = &director->for_played;
    if (settings->count && !(is_playing_played(director) &&
                             name_equal(settings->items[0].scene, playing_name(director))))
        settings_finish(settings);
}

static void succeed(struct director *director)
{
    const struct change *change = &director->change;
    expire_played_settings(director);
    if (change->hold || is_playing_played(director) || (change->requested && change->direction))
        replace_string(&director->missed, NULL);
    if (change->hold)
        playlist_hold(&director->playlist, playing_name(director));
    if (change->requested && (change->hold || change->direction) && !director->playlist.looping)
        replace_string(&director->held, playing_name(director));
    store_touch(director->store);
    server_reply(director->events->server, director->change.client, reply_with_scene(director));
    director->change.client = NO_CLIENT;
}

/* The request is met, or refused with `cause`, and no other scene is on its way. */
static void conclude(struct director *director, const char *cause)
{
    if (cause)
        server_refuse(director->events->server, director->change.client, cause);
    else
        succeed(director);
    end_change(director);
}

static void values_for(const struct director *director, const struct scene *scene, bool is_played,
                       struct value values[PARAMETER_LIMIT])
{
    scene_default_values(scene, values);
    if (is_played) {
        settings_apply(&director->for_played, scene, values);
        return;
    }
    settings_apply(&director->config->settings, scene, values);
    settings_apply(&director->chosen, scene, values);
}

static void propose_as(struct director *director, struct scene *scene, bool is_played)
{
    struct value values[PARAMETER_LIMIT];
    values_for(director, scene, is_played, values);
    struct playback *playback = playback_create(scene, values, director->show.clock);
    playback->is_played = is_played;
    bool continues = is_on_screen(director, scene->name, is_played);
    if (continues)
        playback_continue(playback, director->show.current);
    if (!continues || director->change.restarts_time)
        playback_set_time(playback, 0);
    director->show.viewpoint = director_viewpoint(director);
    show_propose(&director->show, playback);
    name_suspect(director);
    if (!director->can_draw)
        director_pending_ready(director);
}

static void propose(struct director *director, struct scene *scene)
{
    propose_as(director, scene, false);
}

static void propose_twin(struct director *director)
{
    const struct playback *current = director->show.current;
    propose_as(director, current->scene, current->is_played);
}

/* Anything is better than a black wall. */
static struct scene *any_working_scene(const struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++)
        if (!catalogue->entries[i].error)
            return catalogue->entries[i].scene;
    return NULL;
}

/* Steps through the playlist until a scene is worth proposing. `cause` is why the last one failed.
 */
static void try_next(struct director *director, const char *cause)
{
    struct error error;
    while (director->change.tries-- > 0) {
        const char *name = playlist_step(&director->playlist, director->change.direction);
        if (is_on_screen(director, name, false)) {
            conclude(director, cause);
            return;
        }
        struct scene *scene = catalogue_scene(director->catalogue, name, &error);
        if (scene) {
            propose(director, scene);
            return;
        }
        cause = error.text;
        events_error(director->events, cause);
    }
    struct scene *last_resort =
        director->show.current ? NULL : any_working_scene(director->catalogue);
    if (last_resort)
        propose(director, last_resort);
    else
        conclude(director, cause);
}

void director_step(struct director *director, int direction, client_id client)
{
    begin_change(director, client);
    director->change.direction = direction;
    director->change.tries = director->playlist.names.count;
    try_next(director, NULL);
}

void director_hold(struct director *director, const char *name, client_id client)
{
    struct error error;
    struct scene *scene = catalogue_scene(director->catalogue, name, &error);
    if (!scene) {
        server_refuse(director->events->server, client, error.text);
        return;
    }
    begin_change(director, client);
    director->change.hold = true;
    if (director->show.current && director->show.current->scene == scene)
        conclude(director, NULL);
    else
        propose(director, scene);
}

void director_play(struct director *director, struct scene *scene, client_id client)
{
    begin_change(director, client);
    director->change.is_edit = is_on_screen(director, scene->name, true);
    propose_as(director, scene, true);
}

void director_show_edit(struct director *director, struct scene *scene)
{
    begin_change(director, NO_CLIENT);
    director->change.is_edit = true;
    propose(director, scene);
}

void director_audition(struct director *director, struct scene *scene)
{
    begin_change(director, NO_CLIENT);
    director->change.is_audition = true;
    propose(director, scene);
}

/* Returns whether the scene that is playing is in the new loop. */
static bool choose_loop(struct director *director, const struct strings *names)
{
    replace_string(&director->held, NULL);
    replace_string(&director->missed, NULL);
    strings_copy(&director->loop, names);
    return playlist_loop(&director->playlist, names->count ? names : &director->config->playlist,
                         is_playing_played(director) ? NULL : playing_name(director));
}

void director_loop(struct director *director, const struct strings *names, client_id client)
{
    struct error error;
    for (int i = 0; i < names->count; i++) {
        if (!catalogue_find(director->catalogue, names->items[i], &error)) {
            server_refuse(director->events->server, client, error.text);
            return;
        }
    }
    begin_change(director, client);
    if (choose_loop(director, names))
        conclude(director, NULL);
    else
        director_step(director, 1, client);
}

static bool has_any_of(const struct catalogue *catalogue, const struct strings *names)
{
    for (int i = 0; i < names->count; i++)
        if (catalogue_entry_named(catalogue, names->items[i]))
            return true;
    return false;
}

void director_start(struct director *director, const struct state *saved, const char *scene)
{
    settings_copy(&director->chosen, &saved->settings);
    replace_string(&director->held, saved->held);
    strings_copy(&director->loop, &saved->loop);
    if (has_any_of(director->catalogue, &saved->loop))
        playlist_loop(&director->playlist, &saved->loop, NULL);

    struct error error;
    const char *first = scene ? scene : saved->held;
    if (first && catalogue_scene(director->catalogue, first, &error)) {
        director_hold(director, first, NO_CLIENT);
        return;
    }
    replace_string(&director->missed, first);
    if (first) {
        error_set(&error, "the chosen scene cannot be shown, so the playlist loops: %s",
                  error.text);
        events_error(director->events, error.text);
    }
    director_step(director, 1, NO_CLIENT);
}

struct state director_choices(const struct director *director)
{
    const struct change *change = &director->change;
    bool on_trial = change->changes_settings && !change->proven;
    return (struct state){.held = director->held,
                          .loop = director->loop,
                          .settings = on_trial ? change->fallback : director->chosen};
}

static bool check_setting(const struct scene *scene, const char *key, const char *value,
                          struct error *error)
{
    struct value values[PARAMETER_LIMIT];
    if (!scene)
        return fail(error, "no scene is showing; choose one with 'scene NAME'");
    if (value)
        return scene_set_value(scene, values, key, value, error);
    return !key || scene_find_parameter(scene, key, error) >= 0;
}

void director_set(struct director *director, const char *key, const char *value, client_id client)
{
    struct error error;
    struct playback *current = director->show.current;
    if (!check_setting(current ? current->scene : NULL, key, value, &error) || !current) {
        server_refuse(director->events->server, client, error.text);
        return;
    }
    if (director->change.direction) /* the playlist was moving on; stay with what is adjusted */
        playlist_loop(&director->playlist, &director->playlist.names, current->scene->name);
    begin_change(director, client);
    director->change.changes_settings = true;
    settings_copy(&director->change.fallback, &director->chosen);
    struct settings *settings = current->is_played ? &director->for_played : &director->chosen;
    if (value)
        settings_put(settings, current->scene->name, key, value);
    else
        settings_remove(settings, current->scene->name, key);

    struct value values[PARAMETER_LIMIT];
    values_for(director, current->scene, current->is_played, values);
    if (playback_can_ease_to(current, values)) {
        playback_ease_to(current, values);
        conclude(director, NULL);
    } else {
        propose_twin(director);
    }
}

void director_refresh(struct director *director, client_id client)
{
    if (is_playing_played(director)) {
        server_reply(director->events->server, client, reply_with_scene(director));
        return;
    }
    const char *name = playing_name(director);
    const struct catalogue_entry *entry =
        name ? catalogue_entry_named(director->catalogue, name) : NULL;
    if (!entry) {
        if (!director->playlist.looping && !director->missed)
            replace_string(&director->missed, name);
        director_step(director, 1, client);
        return;
    }
    begin_change(director, client);
    if (entry->scene) {
        propose(director, entry->scene);
    } else {
        events_error(director->events, entry->error);
        conclude(director, entry->error);
    }
}

void director_adopt_playlist(struct director *director, client_id client)
{
    if (choose_loop(director, &(struct strings){0}) || is_playing_played(director))
        director_refresh(director, client);
    else
        director_step(director, 1, client);
}

static bool sky_is_on_screen(const struct show *show)
{
    return show->current && show->current->sky.is_read;
}

/* A playback's own date only ever runs smoothly. For a leap, a twin that has the same phases and
 * the new sky is faded in over it, so the light changes and nothing lurches. */
static void fade_to_sky(struct director *director, client_id client)
{
    begin_change(director, client);
    director->change.moves_sky = true;
    propose_twin(director);
}

void director_set_date(struct director *director, double date, bool is_chosen, client_id client)
{
    director->date_is_chosen = is_chosen;
    director->show.viewpoint.date = date;
    if (sky_is_on_screen(&director->show)) {
        fade_to_sky(director, client);
        return;
    }
    server_reply(director->events->server, client, reply_with_scene(director));
}

static bool sky_is_out_of_step(const struct show *show)
{
    if (!sky_is_on_screen(show))
        return false;
    const struct viewpoint *shown = &show->current->sky.viewpoint;
    return fabs(shown->date - show->viewpoint.date) > SKY_TOLERANCE ||
           !location_equal(shown->location, show->viewpoint.location);
}

static bool time_is_too_large(const struct director *director)
{
    const struct playback *current = director->show.current;
    return current && current->reads_time && !director->show.paused &&
           current->time >= director->config->restart_after + current->time_overdue;
}

static void restart_time(struct director *director)
{
    begin_change(director, NO_CLIENT);
    director->change.restarts_time = true;
    propose_twin(director);
}

static bool is_steady(const struct director *director)
{
    return !director_is_loading(director) && !director->show.previous;
}

void director_advance_to(struct director *director, double time)
{
    double seconds = fmax(0, time - director->time); /* another screen may be a little ahead */
    director->time += seconds;
    struct show *show = &director->show;
    show_advance(show, seconds);
    show->viewpoint = director_viewpoint(director);
    struct catalogue_entry *shown = entry_of(director, show->current);
    if (shown && !show->paused)
        shown->seconds_shown += seconds;
    name_suspect(director);

    bool waits = show->paused || is_playing_played(director);
    bool due =
        playlist_advance(&director->playlist, waits ? 0 : seconds, director->config->duration);
    if (due && !waits && is_steady(director))
        director_step(director, 1, NO_CLIENT);
    edits_follow(director);
    if (is_steady(director) && time_is_too_large(director))
        restart_time(director);
    if (is_steady(director) && sky_is_out_of_step(show))
        fade_to_sky(director, NO_CLIENT);
}

void director_set_can_draw(struct director *director, bool can_draw)
{
    director->can_draw = can_draw;
    director->time = clock_monotonic();
    director->show.viewpoint = director_viewpoint(director);
    if (director->change.is_audition)
        begin_change(director, NO_CLIENT);
    if (can_draw)
        show_restart(&director->show);
    else if (director->show.pending)
        director_pending_ready(director);
    name_suspect(director);
}

static void note_outcome(struct director *director, const char *error)
{
    struct catalogue_entry *entry = entry_of(director, director->show.pending);
    if (!entry)
        return;
    replace_string(&entry->error, error);
    entry->is_untried = false;
}

/* The next begins at once, since a paused show would otherwise go to sleep. */
static void end_audition(struct director *director, const char *cause)
{
    note_outcome(director, cause);
    if (cause)
        events_error(director->events, cause);
    begin_change(director, NO_CLIENT);
    edits_follow(director);
}

void director_pending_proven(struct director *director)
{
    if (director->change.is_audition) {
        end_audition(director, NULL);
        return;
    }
    if (director->change.proven)
        return;
    director->change.proven = true;
    note_outcome(director, NULL);
    succeed(director);

    const char *name = playing_name(director);
    if (is_on_screen(director, name, is_playing_played(director)))
        return;
    if (director->change.requested)
        log_info("showing %s", name);
    cJSON *event = event_create("scene");
    cJSON_AddStringToObject(event, "scene", name);
    events_send(director->events, event);
}

void director_pending_ready(struct director *director)
{
    if (director->change.is_audition) {
        end_audition(director, NULL);
        return;
    }
    director_pending_proven(director);
    double fade =
        fmin(director->config->fade, director->change.is_edit ? EDIT_FADE_SECONDS : INFINITY);
    show_accept(&director->show, director->can_draw ? fade : 0);
    end_change(director);
}

void director_pending_failed(struct director *director, const char *cause)
{
    const struct playback *failed = director->show.pending;
    struct playback *current = director->show.current;
    if (director->change.is_audition) {
        end_audition(director, cause);
        return;
    }
    bool was_held =
        director->change.hold || (!director->playlist.looping && !director->change.direction);
    if (was_held && !current && !failed->is_played && !director->change.requested)
        replace_string(&director->missed, failed->scene->name);
    if (director->change.restarts_time && current)
        current->time_overdue = current->time;
    if (director->change.changes_settings)
        settings_copy(&director->chosen, &director->change.fallback);
    else
        note_outcome(director, cause);
    events_error(director->events, cause);
    show_reject(&director->show);
    if (director->change.moves_sky && current)
        sky_feed_set(&current->sky, director->show.viewpoint);

    if (director->change.direction) {
        try_next(director, cause);
        return;
    }
    conclude(director, cause);
    if (!director->show.current) {
        playlist_loop(&director->playlist, &director->playlist.names, NULL);
        director_step(director, 1, NO_CLIENT);
    }
}

void director_frames_hang(struct director *director)
{
    const struct playback *current = director->show.current;
    if (!current || current->scene->is_built_in || director->show.pending)
        return;
    AUTO_FREE char *cause =
        xasprintf("%s: the GPU never finishes its frames; simplify it", current->scene->path);
    show_restart(&director->show);
    director_pending_failed(director, cause);
}
