/* Decides which scene is shown, and with what values. No GL here. This is what it knows;
 * choices.h has what people ask of it, and change.h how one scene gives way to another. */
#pragma once

#include "config/config.h"
#include "daemon/events.h"
#include "player/playlist.h"
#include "scene/show.h"
#include "state/store.h"

/* What is known about show.pending. */
struct change {
    client_id client; /* who awaits the outcome */
    bool requested;   /* by a person, so it must be allowed to finish */
    bool proven;
    bool hold;             /* stop looping once it works */
    int direction, tries;  /* for stepping on past a broken scene */
    bool changes_settings; /* if it fails, `fallback` goes back */
    struct settings fallback;
    bool moves_sky; /* if it fails, the scene on the screen takes the new sky without a fade */
    bool restarts_time;
    bool is_edit;     /* its author is waiting, so the fade is short */
    bool is_audition; /* it is only tried, and any other change comes first */
};

struct director {
    struct events *events;
    struct catalogue *catalogue;
    const struct config *config;
    struct store *store;
    /* Choices made over the socket. They win over the configuration, and stand even while their
     * scenes cannot be shown. */
    struct settings chosen;
    char *held;                 /* or NULL */
    struct strings loop;        /* empty for the configured playlist */
    struct settings for_played; /* what `set` has made of a played shader; never saved */
    char *missed; /* a held scene that is gone or broken, to go back to when it is saved; or NULL */
    bool may_be_deleted; /* the scene on the screen, since the catalogue has changed */
    int next_audition;   /* no entry before this one is untried */

    struct playlist playlist;
    struct show show;
    double time; /* that the show has been advanced to */
    struct change change;
    bool date_is_chosen; /* else the sky follows the wall clock */
    bool can_draw;       /* without a screen, scenes are taken on trust */
};

void director_init(struct director *director, struct events *events, struct catalogue *catalogue,
                   const struct config *config, struct store *store);
void director_finish(struct director *director);
/* The choices that have worked, on loan until the director next does anything. */
struct state director_choices(const struct director *director);

/* The scene that commands speak of: the newest that is known to work. NULL if none is. */
struct playback *director_playing(const struct director *director);
/* The moment and the place whose sky should be showing. */
struct viewpoint director_viewpoint(const struct director *director);
/* While it is, further requests for a change must wait for server_retry. */
bool director_is_busy(const struct director *director);
/* Whether a scene is on its way to the screen. */
bool director_is_loading(const struct director *director);

/* The name of the scene that is playing, or NULL. */
const char *director_playing_name(const struct director *director);
bool director_is_playing_played(const struct director *director);
bool director_is_on_screen(const struct director *director, const char *name, bool is_played);
/* NULL for a played shader, and for a scene whose files have changed since it was loaded. */
struct catalogue_entry *director_entry_of(const struct director *director,
                                          const struct playback *playback);
void director_values_for(const struct director *director, const struct scene *scene, bool is_played,
                         struct value values[PARAMETER_LIMIT]);

/* Notes the scene that a crash would be put down to. */
void director_name_suspect(const struct director *director);
/* Tells the client which scene is playing. */
void director_reply(const struct director *director, client_id client);

/* For whoever draws the show; the first two are in upkeep.c, and the rest in change.c. */
void director_advance_to(struct director *director, double time); /* on the monotonic clock */
void director_set_can_draw(struct director *director, bool can_draw);
void director_pending_proven(struct director *director);
void director_pending_ready(struct director *director);
void director_pending_failed(struct director *director, const char *cause);
/* The GPU does not finish its frames. If a user's scene is showing, gives it up. */
void director_frames_hang(struct director *director);
