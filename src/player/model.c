#include "player/model.h"

const struct playback *player_playing(const struct player *player)
{
    const struct show *show = &player->show;
    bool is_superseded = player->load.stage == STAGE_PROVEN || !show->current;
    if (player->load.reason == LOAD_TRY)
        return show->current;
    return is_superseded ? show->pending : show->current;
}

const char *player_playing_name(const struct player *player)
{
    const struct playback *playing = player_playing(player);
    return playing ? playing->scene->name : NULL;
}

bool player_is_playing_played(const struct player *player)
{
    const struct playback *playing = player_playing(player);
    return playing && playing->is_played;
}

bool player_is_on_screen(const struct player *player, const char *name, bool is_played)
{
    const struct playback *current = player->show.current;
    return current && current->is_played == is_played && name_equal(current->scene->name, name);
}

bool player_is_loading(const struct player *player)
{
    return player->load.reason != LOAD_NONE && player->load.reason != LOAD_CHECK;
}

bool player_is_changing(const struct player *player)
{
    return player_is_loading(player) || player->show.previous;
}

bool player_is_opening(const struct player *player)
{
    const struct show *show = &player->show;
    return player->has_screen &&
           (playback_is_opening(show->pending) || playback_is_opening(show->current) ||
            playback_is_opening(show->previous));
}

/* Any other load is begun again by the next tick, so a request may cut it short. */
bool player_is_busy(const struct player *player)
{
    const struct load *load = &player->load;
    return load->reason != LOAD_NONE &&
           (load->request != NO_REQUEST || load->stage == STAGE_PROVEN || !player->show.current);
}

bool player_load_is_slow(const struct player *player)
{
    return player->load.is_slow && player->load.stage != STAGE_PROVEN && player->show.current;
}

bool player_must_wait(const struct player *player, enum player_event_type type)
{
    /* A new configuration may itself light a screen, which begins one of these two loads. */
    const struct load *load = &player->load;
    bool replaces_load = type == EVENT_RELOAD && load->stage == STAGE_TRYING &&
                         load->request == NO_REQUEST &&
                         (load->reason == LOAD_RESTORE || load->reason == LOAD_ADVANCE);
    bool is_for_another_scene = type == EVENT_HOLD || type == EVENT_STEP || type == EVENT_LOOP ||
                                type == EVENT_PLAY || type == EVENT_TRY;
    return type < EVENT_PAUSE && player_is_busy(player) && !replaces_load &&
           !(is_for_another_scene && player_load_is_slow(player));
}

double player_sky_date(const struct player *player, double date)
{
    bool follows_clock = !player->date_is_chosen && !player->show.paused;
    return follows_clock ? date : player->show.conditions.viewpoint.date;
}

struct catalogue_entry *player_entry_of(const struct player *player,
                                        const struct playback *playback)
{
    struct catalogue_entry *entry =
        playback ? catalogue_entry_named(&player->catalogue, playback->scene->name) : NULL;
    return entry && entry->scene == playback->scene ? entry : NULL;
}

const struct catalogue_entry *player_suspect(const struct player *player)
{
    const struct show *show = &player->show;
    return player->has_screen
               ? player_entry_of(player, show->pending ? show->pending : show->current)
               : NULL;
}

bool player_can_restart_unnoticed(const struct player *player)
{
    return player->has_screen && !player->show.paused && !player->date_is_chosen &&
           !player_is_playing_played(player) && !player_is_busy(player);
}
