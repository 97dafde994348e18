/* A change of scene takes several frames: the new scene is proposed, proven to work, made ready and
 * only then faded to. Whoever draws the show reports each step, through director_pending_*. */
#pragma once

#include "daemon/director.h"

/* Gives up any change that the playlist had begun by itself. Then fill in director->change, and
 * propose a scene or conclude. */
void change_begin(struct director *director, client_id client);
void change_propose(struct director *director, struct scene *scene);
void change_propose_as(struct director *director, struct scene *scene, bool is_played);
/* The scene on the screen over again, with its phases. */
void change_propose_twin(struct director *director);
/* The request is met, or refused with `cause`, and no other scene is on its way. */
void change_conclude(struct director *director, const char *cause);

/* These are whole changes, and reply to the client when the outcome is known. */

/* Steps through the playlist, past broken scenes. */
void change_step(struct director *director, int direction, client_id client);
/* A playback's own date only ever runs smoothly. For a leap, a twin that has the new sky is faded
 * in over it, so the light changes and nothing lurches. */
void change_fade_to_sky(struct director *director, client_id client);
