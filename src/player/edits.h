/* Compares a freshly read catalogue with the old one, to find the scenes that have been edited.
 * Those are marked as untried, and the rest keep what has been learnt about them. */
#pragma once

#include "player/actions.h"

/* Frees a freshly read scene if the old catalogue has it already, so that a scan does not hold
 * every scene twice. */
void edits_drop_if_unchanged(struct catalogue_entry *fresh, const struct catalogue *old);
/* Replaces the catalogue, and takes `fresh` over. Of the scenes in subfolders, and of all when very
 * many have changed, only those named in `urgent` are marked. Returns whether any scene is changed
 * or gone. */
bool edits_adopt(struct catalogue *catalogue, struct catalogue fresh, const struct strings *urgent,
                 struct actions *actions);
