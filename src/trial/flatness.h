/* Finding that a shader from elsewhere draws no picture, which is how most misreadings show. */
#pragma once

#include "render/build_plan.h"
#include "render/layer.h"

/* A quick look at a layer that is ready. A picture that is fine or faint may pass for flat. */
bool layer_looks_flat(const struct layer *layer);
/* A closer one, at several moments of the first minute, which moves the playback on. It says no of
 * a scene that is too slow to look at. */
bool playback_stays_flat(struct gpu *gpu, struct playback *playback, const struct build_plan *plan);
