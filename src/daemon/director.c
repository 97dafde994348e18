#include "daemon/director.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

/* The sky turns a quarter of a degree in this many seconds, which is not worth a fade. */
static const double SKY_TOLERANCE = 60;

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
    free(director->held);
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

static const char *playing_name(const struct director *director)
{
    const struct playback *playing = director_playing(director);
    return playing ? playing->scene->name : NULL;
}

static bool is_on_screen(const struct director *director, const char *name)
{
    return director->show.current && name_equal(director->show.current->scene->name, name);
}

static void end_change(struct director *director)
{
    settings_finish(&director->change.fallback);
    director->change = (struct change){0};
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

static void succeed(struct director *director)
{
    const struct change *change = &director->change;
    if (change->hold)
        playlist_hold(&director->playlist, playing_name(director));
    if (change->requested && (change->hold || change->direction) && !director->playlist.looping)
        replace_string(&director->held, playing_name(director));
    store_touch(director->store);
    server_reply(director->events->server, director->change.client, reply_with_scene(director),
                 NULL);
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

static void values_for(const struct director *director, const struct scene *scene,
                       struct value values[PARAMETER_LIMIT])
{
    scene_default_values(scene, values);
    settings_apply(&director->config->settings, scene, values);
    settings_apply(&director->chosen, scene, values);
}

static void propose(struct director *director, struct scene *scene)
{
    struct value values[PARAMETER_LIMIT];
    values_for(director, scene, values);
    struct playback *playback = playback_create(scene, values, director->show.clock);
    playback_set_time(playback, 0);
    if (is_on_screen(director, scene->name))
        playback_continue(playback, director->show.current);
    director->show.viewpoint = director_viewpoint(director);
    show_propose(&director->show, playback);
    if (!director->can_draw)
        director_pending_ready(director);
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
        if (is_on_screen(director, name)) {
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

/* Returns whether the scene that is playing is in the new loop. */
static bool choose_loop(struct director *director, const struct strings *names)
{
    replace_string(&director->held, NULL);
    strings_copy(&director->loop, names);
    return playlist_loop(&director->playlist, names->count ? names : &director->config->playlist,
                         playing_name(director));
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
    struct error ignored;
    for (int i = 0; i < names->count; i++)
        if (catalogue_find(catalogue, names->items[i], &ignored))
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
    if (value)
        settings_put(&director->chosen, current->scene->name, key, value);
    else
        settings_remove(&director->chosen, current->scene->name, key);

    struct value values[PARAMETER_LIMIT];
    values_for(director, current->scene, values);
    if (playback_can_ease_to(current, values)) {
        playback_ease_to(current, values);
        conclude(director, NULL);
    } else {
        propose(director, current->scene);
    }
}

void director_refresh(struct director *director, client_id client)
{
    struct error error;
    const char *name = playing_name(director);
    const struct catalogue_entry *entry =
        name ? catalogue_find(director->catalogue, name, &error) : NULL;
    if (!entry) {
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
    if (choose_loop(director, &(struct strings){0}))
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
    propose(director, director->show.current->scene);
}

void director_set_date(struct director *director, double date, bool is_chosen, client_id client)
{
    director->date_is_chosen = is_chosen;
    director->show.viewpoint.date = date;
    if (sky_is_on_screen(&director->show)) {
        fade_to_sky(director, client);
        return;
    }
    server_reply(director->events->server, client, reply_with_scene(director), NULL);
}

static bool sky_is_out_of_step(const struct show *show)
{
    if (!sky_is_on_screen(show))
        return false;
    const struct viewpoint *shown = &show->current->sky.viewpoint;
    return fabs(shown->date - show->viewpoint.date) > SKY_TOLERANCE ||
           !location_equal(shown->location, show->viewpoint.location);
}

void director_advance_to(struct director *director, double time)
{
    double seconds = fmax(0, time - director->time); /* another screen may be a little ahead */
    director->time += seconds;
    struct show *show = &director->show;
    show_advance(show, seconds);
    show->viewpoint = director_viewpoint(director);
    bool due = playlist_advance(&director->playlist, show->paused ? 0 : seconds,
                                director->config->duration);
    bool is_steady = !show->pending && !show->previous;
    if (due && is_steady && !show->paused)
        director_step(director, 1, NO_CLIENT);
    if (is_steady && !show->pending && sky_is_out_of_step(show))
        fade_to_sky(director, NO_CLIENT);
}

void director_set_can_draw(struct director *director, bool can_draw)
{
    director->can_draw = can_draw;
    director->time = clock_monotonic();
    director->show.viewpoint = director_viewpoint(director);
    if (can_draw)
        show_restart(&director->show);
    else if (director->show.pending)
        director_pending_ready(director);
}

static void note_outcome(struct director *director, const char *error)
{
    struct error ignored;
    const struct scene *scene = director->show.pending->scene;
    struct catalogue_entry *entry = catalogue_find(director->catalogue, scene->name, &ignored);
    if (entry && entry->scene == scene)
        replace_string(&entry->error, error);
}

void director_pending_proven(struct director *director)
{
    if (director->change.proven)
        return;
    director->change.proven = true;
    note_outcome(director, NULL);
    succeed(director);

    const char *name = playing_name(director);
    if (is_on_screen(director, name))
        return;
    if (director->change.requested)
        log_info("showing %s", name);
    cJSON *event = event_create("scene");
    cJSON_AddStringToObject(event, "scene", name);
    events_send(director->events, event);
}

void director_pending_ready(struct director *director)
{
    director_pending_proven(director);
    show_accept(&director->show, director->can_draw ? director->config->fade : 0);
    end_change(director);
}

void director_pending_failed(struct director *director, const char *cause)
{
    if (director->change.changes_settings)
        settings_copy(&director->chosen, &director->change.fallback);
    else
        note_outcome(director, cause);
    events_error(director->events, cause);
    show_reject(&director->show);
    if (director->change.moves_sky && director->show.current)
        sky_feed_set(&director->show.current->sky, director->show.viewpoint);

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
