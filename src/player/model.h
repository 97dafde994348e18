/* The player's state, and queries on it. Anyone may read these fields,
 * and only player_handle changes them. */
#pragma once

#include "player/actions.h"
#include "player/selection.h"
#include "scene/show.h"

/* Why show.pending is being loaded, which decides what its success or failure leads to. */
enum load_reason {
    LOAD_NONE,
    LOAD_HOLD,         /* a scene to stay on */
    LOAD_PLAY,         /* a shader that was sent */
    LOAD_STEP,         /* `next`, `prev` or `loop`; a broken scene is stepped over */
    LOAD_ADVANCE,      /* the playlist moves on unasked, likewise */
    LOAD_SETTING,      /* a scene compiled with another choice, which is at fault if it fails */
    LOAD_CONDITIONS,   /* the same scene, under another sky */
    LOAD_TIME_RESTART, /* the same scene, with its time at 0 */
    LOAD_RELOAD,       /* the same scene, from the files and the configuration as they now are */
    LOAD_EDIT,         /* the same scene, whose author has just saved it */
    LOAD_RESTORE,      /* the same scene, on a screen that has just been lit */
    LOAD_FULL,         /* the same scene, whose opening is on the screen */
    LOAD_TRY,          /* a shader that is to be added, and is not to be shown until then */
    LOAD_CHECK,        /* an edited scene that is not to be shown, to find its mistakes */
};

enum load_stage {
    STAGE_TRYING,
    STAGE_RETRYING, /* it has failed, and now lacks the choices that were never seen to work */
    STAGE_PROVEN,   /* it works and the request is answered, but it has yet to be drawn */
};

struct load {
    enum load_reason reason;
    enum load_stage stage;
    request_id request; /* that has yet to be answered */
    bool is_slow;       /* the pending scene is taking seconds to compile */
    /* What the selection will be if the scene works. Once it is proven, what the selection was. */
    struct selection draft;
    int direction, steps_left;      /* through the playlist */
    char *first_failure, *reverted; /* while retrying: why, and which choices it lacks */
};

struct player {
    struct catalogue catalogue;
    struct player_config config;
    struct selection selection;
    struct settings proven_settings; /* with which each scene was last seen to work */
    struct load load;
    struct show show;
    double time;         /* that the show has been advanced to */
    bool has_screen;     /* without one nothing can be compiled, so scenes are assumed to work */
    bool is_day;         /* which of the day and night playlists applies */
    bool date_is_chosen; /* otherwise the sky follows the wall clock */

    bool may_be_deleted;    /* the scene on the screen, since the catalogue has changed */
    int next_to_check;      /* no entry of the catalogue before this one is untried */
    struct actions actions; /* of the event that is being handled */
};

/* Whether a load is under way that a request may not cut short. */
bool player_is_busy(const struct player *player);
/* Whether that load is taking seconds to compile. A request for another scene then cuts
 * it short after all, and a screenshot shows the scene that is still on the screen. */
bool player_load_is_slow(const struct player *player);
/* Whether such an event has to wait for ACTION_RETRY_REQUESTS. If it is handed over all the same,
 * it is refused. */
bool player_must_wait(const struct player *player, enum player_event_type type);

/* The scene that requests refer to: the newest that is known to work. NULL if there is none. */
const struct playback *player_playing(const struct player *player);
const char *player_playing_name(const struct player *player);
/* Whether that is a shader that was sent with `play`. */
bool player_is_playing_played(const struct player *player);
bool player_is_on_screen(const struct player *player, const char *name, bool is_played);
/* NULL for a played shader, and for a scene whose files have changed since it was loaded. */
struct catalogue_entry *player_entry_of(const struct player *player,
                                        const struct playback *playback);

/* Whether a scene is on its way to the screen. */
bool player_is_loading(const struct player *player);
/* Whether one is loading or fading in. */
bool player_is_changing(const struct player *player);
/* Whether an opening is on a screen, or on its way to one. */
bool player_is_opening(const struct player *player);
/* The moment whose sky should be showing, given the wall clock's. */
double player_sky_date(const struct player *player, double date);
/* The scene that a crash would be blamed on, or NULL. */
const struct catalogue_entry *player_suspect(const struct player *player);
/* Whether a restart would bring back just what is showing. It would not while the screen is off,
 * because the console would light it for a moment. */
bool player_can_restart_unnoticed(const struct player *player);
