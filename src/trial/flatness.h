/* Detects an imported shader that draws one flat colour, which usually means that it lacks an
 * input. */
#pragma once

#include "render/build_plan.h"
#include "render/layer.h"

/* A quick check of a layer that is ready. A picture that is fine or faint may pass for flat. */
bool layer_looks_flat(const struct layer *layer);
/* A larger check, at several moments of the first minute, which moves the playback on. Returns
 * false for a scene that is too slow to check. */
bool playback_stays_flat(struct gpu *gpu, struct playback *playback, const struct build_plan *plan);
