#include "daemon/director.h"

#include "base/clock.h"
#include "base/memory.h"
#include "daemon/quarantine.h"

void director_init(struct director *director, struct events *events, struct catalogue *catalogue,
                   const struct config *config, struct store *store)
{
    *director = (struct director){
        .events = events, .catalogue = catalogue, .config = config, .store = store};
    /* Starting the phases from the date gives each boot a different sky. */
    show_init(&director->show, clock_wall());
    director->show.conditions.viewpoint = director_viewpoint(director);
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

const char *director_playing_name(const struct director *director)
{
    const struct playback *playing = director_playing(director);
    return playing ? playing->scene->name : NULL;
}

bool director_is_playing_played(const struct director *director)
{
    const struct playback *playing = director_playing(director);
    return playing && playing->is_played;
}

bool director_is_on_screen(const struct director *director, const char *name, bool is_played)
{
    const struct playback *current = director->show.current;
    return current && current->is_played == is_played && name_equal(current->scene->name, name);
}

struct catalogue_entry *director_entry_of(const struct director *director,
                                          const struct playback *playback)
{
    struct catalogue_entry *entry =
        playback ? catalogue_entry_named(director->catalogue, playback->scene->name) : NULL;
    return entry && entry->scene == playback->scene ? entry : NULL;
}

struct viewpoint director_viewpoint(const struct director *director)
{
    bool follows_clock = !director->date_is_chosen && !director->show.paused;
    return (struct viewpoint){follows_clock ? clock_wall()
                                            : director->show.conditions.viewpoint.date,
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

struct state director_choices(const struct director *director)
{
    const struct change *change = &director->change;
    bool on_trial = change->changes_settings && !change->proven;
    return (struct state){.held = director->held,
                          .loop = director->loop,
                          .settings = on_trial ? change->fallback : director->chosen};
}

void director_values_for(const struct director *director, const struct scene *scene, bool is_played,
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

void director_name_suspect(const struct director *director)
{
    const struct show *show = &director->show;
    const struct playback *newest = show->pending ? show->pending : show->current;
    quarantine_suspect(director->can_draw ? director_entry_of(director, newest) : NULL);
}

void director_reply(const struct director *director, client_id client)
{
    cJSON *reply = reply_create();
    cJSON_AddStringToObject(reply, "scene", director_playing_name(director));
    server_reply(director->events->server, client, reply);
}
