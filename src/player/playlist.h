/* Which scene comes next, and when. Pure. */
#pragma once

#include "base/names.h"

struct playlist {
    struct strings names; /* never empty */
    int index;            /* -1 before the first step */
    bool looping;
    double elapsed; /* seconds on the present scene */

    /* With a seed, each round has an order of its own, in which `prev` finds its way back. */
    uint64_t seed;
    uint32_t round;
};

/* Starts looping over these names, from `showing` if that is one of them; it may be NULL.
 * Returns whether it is. */
bool playlist_loop(struct playlist *playlist, const struct strings *names, const char *showing);
/* Takes other names, and leaves a hold and the time as they are. Returns as playlist_loop does. */
bool playlist_replace(struct playlist *playlist, const struct strings *names, const char *showing);
/* Takes other names, and keeps its place among those that stay. `showing` may be NULL. Returns
 * false if that has left the list. */
bool playlist_update(struct playlist *playlist, const struct strings *names, const char *showing);
/* If the scene is in the list, the next step is from there. */
void playlist_move_to(struct playlist *playlist, const char *name);
/* Stays on a scene, which need not be in the list. */
void playlist_hold(struct playlist *playlist, const char *name);
const char *playlist_step(struct playlist *playlist, int direction);
/* How many steps are sure to come to every scene. */
int playlist_steps_to_see_all(const struct playlist *playlist);
/* Returns whether it is time for the next scene. */
bool playlist_advance(struct playlist *playlist, double seconds, double duration);
void playlist_finish(struct playlist *playlist);
