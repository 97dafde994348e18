#include "daemon/change.h"

#include "base/log.h"
#include "base/memory.h"
#include "daemon/edits.h"

static const double EDIT_FADE_SECONDS = 0.3;

static void end_change(struct director *director)
{
    settings_finish(&director->change.fallback);
    director->change = (struct change){0};
    director_name_suspect(director);
    store_touch(director->store);
    server_retry(director->events->server);
}

void change_begin(struct director *director, client_id client)
{
    show_reject(&director->show);
    end_change(director);
    director->change.client = client;
    director->change.requested = client != NO_CLIENT;
}

/* They last through new versions of the shader, and no longer. */
static void expire_played_settings(struct director *director)
{
    struct settings *settings = &director->for_played;
    if (settings->count && !(director_is_playing_played(director) &&
                             name_equal(settings->items[0].scene, director_playing_name(director))))
        settings_finish(settings);
}

static void succeed(struct director *director)
{
    const struct change *change = &director->change;
    expire_played_settings(director);
    if (change->hold || director_is_playing_played(director) ||
        (change->requested && change->direction))
        replace_string(&director->missed, NULL);
    if (change->hold)
        playlist_hold(&director->playlist, director_playing_name(director));
    if (change->requested && (change->hold || change->direction) && !director->playlist.looping)
        replace_string(&director->held, director_playing_name(director));
    store_touch(director->store);
    director_reply(director, director->change.client);
    director->change.client = NO_CLIENT;
}

void change_conclude(struct director *director, const char *cause)
{
    if (cause)
        server_refuse(director->events->server, director->change.client, cause);
    else
        succeed(director);
    end_change(director);
}

void change_propose_as(struct director *director, struct scene *scene, bool is_played)
{
    struct value values[PARAMETER_LIMIT];
    director_values_for(director, scene, is_played, values);
    struct playback *playback = playback_create(scene, values, director->show.clock);
    playback->is_played = is_played;
    bool continues = director_is_on_screen(director, scene->name, is_played);
    if (continues)
        playback_continue(playback, director->show.current);
    if (!continues || director->change.restarts_time)
        playback_set_time(playback, 0);
    director->show.conditions.viewpoint = director_viewpoint(director);
    show_propose(&director->show, playback);
    director_name_suspect(director);
    if (!director->can_draw)
        director_pending_ready(director);
}

void change_propose(struct director *director, struct scene *scene)
{
    change_propose_as(director, scene, false);
}

void change_propose_twin(struct director *director)
{
    const struct playback *current = director->show.current;
    change_propose_as(director, current->scene, current->is_played);
}

void change_fade_to_sky(struct director *director, client_id client)
{
    change_begin(director, client);
    director->change.moves_sky = true;
    change_propose_twin(director);
}

/* Anything is better than a black wall. */
static struct scene *any_working_scene(const struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++)
        if (!catalogue->entries[i].error)
            return catalogue->entries[i].scene;
    return NULL;
}

/* Steps on until a scene is worth proposing. `cause` is why the last one failed. */
static void try_next(struct director *director, const char *cause)
{
    struct error error;
    while (director->change.tries-- > 0) {
        const char *name = playlist_step(&director->playlist, director->change.direction);
        if (director_is_on_screen(director, name, false)) {
            change_conclude(director, cause);
            return;
        }
        struct scene *scene = catalogue_scene(director->catalogue, name, &error);
        if (scene) {
            change_propose(director, scene);
            return;
        }
        cause = error.text;
        events_error(director->events, cause);
    }
    struct scene *last_resort =
        director->show.current ? NULL : any_working_scene(director->catalogue);
    if (last_resort)
        change_propose(director, last_resort);
    else
        change_conclude(director, cause);
}

void change_step(struct director *director, int direction, client_id client)
{
    change_begin(director, client);
    director->change.direction = direction;
    director->change.tries = director->playlist.names.count;
    try_next(director, NULL);
}

static void note_outcome(struct director *director, const char *error)
{
    struct catalogue_entry *entry = director_entry_of(director, director->show.pending);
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
    change_begin(director, NO_CLIENT);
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

    const char *name = director_playing_name(director);
    if (director_is_on_screen(director, name, director_is_playing_played(director)))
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
        feeds_set(&current->feeds, &director->show.conditions);

    if (director->change.direction) {
        try_next(director, cause);
        return;
    }
    change_conclude(director, cause);
    if (!director->show.current) {
        playlist_loop(&director->playlist, &director->playlist.names, NULL);
        change_step(director, 1, NO_CLIENT);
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
