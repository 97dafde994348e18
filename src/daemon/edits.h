/* What becomes of scenes whose files change while the daemon runs. The one on the screen is
 * rebuilt; any other is tried out of sight, so that its mistakes are known. */
#pragma once

#include "daemon/director.h"

/* Brings the catalogue up to date. Returns whether anything in it has changed. */
bool edits_rescan(struct director *director, const struct folders *folders);
/* Begins the next thing that the edits call for, if the director has nothing better to do. */
void edits_follow(struct director *director);
