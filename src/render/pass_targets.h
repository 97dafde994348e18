/* What a pass draws into, and at what size. The screen's pass has no targets. */
#pragma once

#include "render/pass.h"

/* `screen` is at full size, and `scale` is the render scale. */
bool pass_targets_create(struct pass *pass, const struct gpu *gpu, struct size screen, double scale,
                         struct error *error);
/* Whether the pass has a target, and should have one of another size. */
bool pass_targets_need_resizing(const struct pass *pass, const struct gpu *gpu, struct size screen,
                                double scale);
/* Leaves `shown` blank. On failure the pass keeps what it had. */
bool pass_targets_resize(struct pass *pass, const struct gpu *gpu, struct size screen, double scale,
                         struct error *error);
