/* Decides which scene is shown, and with what values. A change of scene takes several frames:
 * the new scene is proposed, proven to work, made ready and only then faded to. No GL here. */
#pragma once

#include "daemon/config.h"
#include "daemon/events.h"
#include "daemon/playlist.h"
#include "daemon/store.h"
#include "scene/show.h"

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
/* Shows the first scene, going by the saved choices. `scene` wins over them, if it is not NULL. */
void director_start(struct director *director, const struct state *saved, const char *scene);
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

/* Each of these replies to the client, now or when the outcome is known. */
void director_hold(struct director *director, const char *name, client_id client);
/* Shows a scene that is not in the catalogue. The playlist waits for the next change of scene. */
void director_play(struct director *director, struct scene *scene, client_id client);
void director_step(struct director *director, int direction, client_id client);
/* With no names, over the configured playlist. */
void director_loop(struct director *director, const struct strings *names, client_id client);
/* A NULL value goes back to the configured one; so does a NULL key, for all. */
void director_set(struct director *director, const char *key, const char *value, client_id client);
/* The sky runs on from a date that `is_chosen`; any other is the wall clock's. */
void director_set_date(struct director *director, double date, bool is_chosen, client_id client);
/* Shows the present scene afresh, after the catalogue or the configuration has changed. */
void director_refresh(struct director *director, client_id client);
/* The same when the configured playlist is new too, which ends a hold and a chosen loop. */
void director_adopt_playlist(struct director *director, client_id client);

/* Swaps the scene on the screen for a new version of it. */
void director_show_edit(struct director *director, struct scene *scene);
/* Finds out whether a scene works, without showing it. */
void director_audition(struct director *director, struct scene *scene);

/* For whoever draws the show. */
void director_advance_to(struct director *director, double time); /* on the monotonic clock */
void director_set_can_draw(struct director *director, bool can_draw);
void director_pending_proven(struct director *director);
void director_pending_ready(struct director *director);
void director_pending_failed(struct director *director, const char *cause);
/* The GPU does not finish its frames. If a user's scene is showing, gives it up. */
void director_frames_hang(struct director *director);
