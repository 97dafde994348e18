#include "daemon/choices.h"

#include "base/memory.h"
#include "daemon/change.h"

void director_hold(struct director *director, const char *name, client_id client)
{
    struct error error;
    struct scene *scene = catalogue_scene(director->catalogue, name, &error);
    if (!scene) {
        server_refuse(director->events->server, client, error.text);
        return;
    }
    change_begin(director, client);
    director->change.hold = true;
    if (director->show.current && director->show.current->scene == scene)
        change_conclude(director, NULL);
    else
        change_propose(director, scene);
}

void director_play(struct director *director, struct scene *scene, client_id client)
{
    change_begin(director, client);
    director->change.is_edit = director_is_on_screen(director, scene->name, true);
    change_propose_as(director, scene, true);
}

/* Returns whether the scene that is playing is in the new loop. */
static bool choose_loop(struct director *director, const struct strings *names)
{
    replace_string(&director->held, NULL);
    replace_string(&director->missed, NULL);
    strings_copy(&director->loop, names);
    return playlist_loop(&director->playlist, names->count ? names : &director->config->playlist,
                         director_is_playing_played(director) ? NULL
                                                              : director_playing_name(director));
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
    change_begin(director, client);
    if (choose_loop(director, names))
        change_conclude(director, NULL);
    else
        change_step(director, 1, client);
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
    change_step(director, 1, NO_CLIENT);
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
    change_begin(director, client);
    director->change.changes_settings = true;
    settings_copy(&director->change.fallback, &director->chosen);
    struct settings *settings = current->is_played ? &director->for_played : &director->chosen;
    if (value)
        settings_put(settings, current->scene->name, key, value);
    else
        settings_remove(settings, current->scene->name, key);

    struct value values[PARAMETER_LIMIT];
    director_values_for(director, current->scene, current->is_played, values);
    if (playback_can_ease_to(current, values)) {
        playback_ease_to(current, values);
        change_conclude(director, NULL);
    } else {
        change_propose_twin(director);
    }
}

void director_set_date(struct director *director, double date, bool is_chosen, client_id client)
{
    director->date_is_chosen = is_chosen;
    director->show.conditions.viewpoint.date = date;
    if (director->show.current && feeds_are_read(&director->show.current->feeds)) {
        change_fade_to_sky(director, client);
        return;
    }
    director_reply(director, client);
}

void director_refresh(struct director *director, client_id client)
{
    if (director_is_playing_played(director)) {
        director_reply(director, client);
        return;
    }
    const char *name = director_playing_name(director);
    const struct catalogue_entry *entry =
        name ? catalogue_entry_named(director->catalogue, name) : NULL;
    if (!entry) {
        if (!director->playlist.looping && !director->missed)
            replace_string(&director->missed, name);
        change_step(director, 1, client);
        return;
    }
    change_begin(director, client);
    if (entry->scene) {
        change_propose(director, entry->scene);
    } else {
        events_error(director->events, entry->error);
        change_conclude(director, entry->error);
    }
}

void director_adopt_playlist(struct director *director, client_id client)
{
    if (choose_loop(director, &(struct strings){0}) || director_is_playing_played(director))
        director_refresh(director, client);
    else
        change_step(director, 1, client);
}
