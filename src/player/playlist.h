/* Which scene comes next, and when. Pure. */
#pragma once

#include "base/names.h"

struct playlist {
    struct strings names; /* never empty */
    int index;            /* -1 before the first step */
    bool looping;
    double elapsed; /* seconds on the present scene */
};

/* Starts looping over these names, from `showing` if that is one of them; it may be NULL.
 * Returns whether it is. */
bool playlist_loop(struct playlist *playlist, const struct strings *names, const char *showing);
/* If the scene is in the list, the next step is from there. */
void playlist_move_to(struct playlist *playlist, const char *name);
/* Stays on a scene, which need not be in the list. */
void playlist_hold(struct playlist *playlist, const char *name);
const char *playlist_step(struct playlist *playlist, int direction);
/* Returns whether it is time for the next scene. */
bool playlist_advance(struct playlist *playlist, double seconds, double duration);
void playlist_finish(struct playlist *playlist);
