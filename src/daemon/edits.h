/* What becomes of scenes whose files change while the daemon runs. The one on the screen is
 * rebuilt; any other is tried out of sight, so that its mistakes are known. */
#pragma once

#include "daemon/director.h"

/* Frees a freshly read scene if the old catalogue has it already, so that a scan does not hold
 * every scene twice. */
void edits_skim(struct catalogue_entry *fresh, const struct catalogue *old);
/* Takes a new catalogue over. Returns whether anything in it has changed. */
bool edits_adopt(struct director *director, struct catalogue fresh);
/* Begins the next thing that the edits call for, if the director has nothing better to do. */
void edits_follow(struct director *director);
