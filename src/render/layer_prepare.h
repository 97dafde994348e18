/* Making a new layer ready to be drawn, a little at a time. */
#pragma once

#include "render/layer.h"

/* Compiles, loads and draws the slow passes until `deadline` on the monotonic clock, giving the
 * GPU a few strips at most. With a deadline of INFINITY it does everything. */
enum progress layer_prepare(struct layer *layer, double deadline, struct error *error);
/* Whether all that can fail is behind it. */
bool layer_is_proven(const struct layer *layer);
