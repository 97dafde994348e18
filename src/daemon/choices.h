/* What people ask of the director, over the socket or through its files. */
#pragma once

#include "daemon/director.h"

/* Shows the first scene, going by the saved choices. `scene` wins over them, if it is not NULL. */
void director_start(struct director *director, const struct state *saved, const char *scene);

/* Each of these replies to the client, now or when the outcome is known. */
void director_hold(struct director *director, const char *name, client_id client);
/* Shows a scene that is not in the catalogue. The playlist waits for the next change of scene. */
void director_play(struct director *director, struct scene *scene, client_id client);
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
