/* The steps of a change of scene. A scene is proposed, and then the screens take some frames to
 * prove that it works and to make it ready. Only then is it faded to. Every change of struct load's
 * reason and stage is made here. */
#pragma once

#include "player/model.h"

/* Gives up any load that is under way, and refuses its request. The caller edits the draft that
 * this returns, and then calls one of the next four. */
struct selection *load_begin(struct player *player, enum load_reason reason, request_id request);
void load_propose(struct player *player, struct scene *scene, bool is_played);
/* The scene on the screen over again, carrying on its phases. */
void load_propose_current(struct player *player);
/* Proposes the scenes of the draft's playlist in turn, until one works. */
void load_step(struct player *player, int direction);
/* Needs no new scene. The request is refused with `cause`, or met if that is NULL. */
void load_conclude(struct player *player, const char *cause);

/* Each of these begins a load and proposes its scene. */

/* The playlist's next. */
void load_advance(struct player *player, request_id request);
/* Only a hold that is requested is saved. */
void load_hold(struct player *player, struct scene *scene, request_id request);
/* With nothing on the screen: holds the scene of this name if it can, and otherwise loops. */
void load_first_scene(struct player *player, const char *name);
/* The scene on the screen, for a new GL context that has nothing ready. If another load is under
 * way, its scene is the first that the context gets instead. */
void load_restore(struct player *player);
/* Undoes that, so that another load can begin from what was showing. Call load_restore after it. */
void load_put_off_restore(struct player *player);

/* The full scene, behind its opening. `begun` is NULL, or the playback of such a load that has just
 * been cut short. It is taken up again if it still suits, so that the screens lose no work. */
void load_full_scene(struct player *player, struct playback *begun);

/* What became of the proposed scene. A failure may lead straight to another proposal. */

void load_mark_slow(struct player *player);
void load_prove(struct player *player);
void load_accept(struct player *player);
void load_fail(struct player *player, const char *cause);
/* For LOAD_CHECK, instead of the last three. `cause` is NULL if the scene works. */
void load_end_check(struct player *player, const char *cause);
/* Likewise for LOAD_TRY. */
void load_end_try(struct player *player, const char *cause);
/* The last screen has gone, perhaps in the middle of a load. */
void load_lose_screen(struct player *player);
/* With no screen to try it on, a scene is believed to work unless it is known not to. */
void load_judge_without_screen(struct player *player);

/* Drops the load and its draft, if there is one. Nobody may be waiting for its outcome. */
void load_cancel(struct player *player);
