/* What a pass draws into, and at what size. The last pass has a target only if it is an overlay. */
#pragma once

#include "render/pass.h"

/* How much smaller than their own sizes the passes are drawn. */
struct scales {
    double picture; /* the render scale, which holds for every pass that has no fixed size */
    double overlay; /* the most for an overlay, and for the passes that move with it */
};

#define FULL_SCALES ((struct scales){1, 1})

/* `screen` is at full size. */
struct size pass_size(const struct pass_spec *spec, const struct gpu *gpu, struct size screen,
                      struct scales scales);

/* The most that its targets take at this size. All the scene's passes must be wired. */
double pass_targets_bytes(const struct pass *pass, const struct gpu *gpu, struct size size);

/* What the targets hold is undefined until the pass is drawn, unless another may read them first.
 */
bool pass_targets_create(struct pass *pass, const struct gpu *gpu, struct size size,
                         bool is_cleared, struct error *error);
/* A slow pass that `is_drawn` keeps its picture, resampled, until it has drawn a sharp one. Any
 * other must be drawn again. On failure the pass keeps what it had. */
bool pass_targets_resize(struct pass *pass, const struct gpu *gpu, struct size size, bool is_drawn,
                         struct error *error);
