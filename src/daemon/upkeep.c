/* The changes that time brings: the playlist's, a fresh start for a shader's clock, a new sky. */
#include "base/clock.h"
#include "daemon/change.h"
#include "daemon/edits.h"

static bool sky_is_out_of_step(const struct show *show)
{
    return show->current && feeds_are_out_of_step(&show->current->feeds, &show->conditions);
}

static bool time_is_too_large(const struct director *director)
{
    const struct playback *current = director->show.current;
    return current && current->reads_time && !director->show.paused &&
           current->time >= director->config->restart_after + current->time_overdue;
}

static void restart_time(struct director *director)
{
    change_begin(director, NO_CLIENT);
    director->change.restarts_time = true;
    change_propose_twin(director);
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
    show->conditions.viewpoint = director_viewpoint(director);
    struct catalogue_entry *shown = director_entry_of(director, show->current);
    if (shown && !show->paused)
        shown->seconds_shown += seconds;
    director_name_suspect(director);

    bool waits = show->paused || director_is_playing_played(director);
    bool due =
        playlist_advance(&director->playlist, waits ? 0 : seconds, director->config->duration);
    if (due && !waits && is_steady(director))
        change_step(director, 1, NO_CLIENT);
    edits_follow(director);
    if (is_steady(director) && time_is_too_large(director))
        restart_time(director);
    if (is_steady(director) && sky_is_out_of_step(show))
        change_fade_to_sky(director, NO_CLIENT);
}

void director_set_can_draw(struct director *director, bool can_draw)
{
    director->can_draw = can_draw;
    director->time = clock_monotonic();
    director->show.conditions.viewpoint = director_viewpoint(director);
    if (director->change.is_audition)
        change_begin(director, NO_CLIENT);
    if (can_draw)
        show_restart(&director->show);
    else if (director->show.pending)
        director_pending_ready(director);
    director_name_suspect(director);
}
