/* A chosen landscape that is missing or broken is set aside: its scene plays with the parameter's
 * default, and the choice is kept until the files are mended. */
#pragma once

#include "player/model.h"

/* Reports each chosen landscape of the scene that has no file, once, and notes it in the draft. */
void landscapes_set_aside_missing(struct player *player, const struct scene *scene);
/* The same for a landscape of the pending scene that `cause` names. Returns whether there is one,
 * and so whether the scene is worth proposing again. One that `set` asks for is left to be refused.
 */
bool landscapes_set_aside_broken(struct player *player, const char *cause);
/* Gives another try to those of each scene that is untried since an edit. */
void landscapes_take_back(struct player *player);
