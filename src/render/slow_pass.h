/* Redrawing a slow pass so that it neither drops a frame nor pops: a strip each frame into a
 * second picture, which is then blended into the first. Later passes read one texture
 * throughout, and pay nothing for the blend. */
#pragma once

#include "render/pass.h"

/* Whether the pass can ever need a second drawing, and so a second picture. */
bool slow_pass_can_change(const struct pass *pass);

void slow_pass_start(struct pass *pass, const struct target *into, double scene_time);
void slow_pass_draw_strip(struct pass *pass, const struct target *into);

/* One frame's share of the work. `may_start` is false while an earlier pass is still changing. */
void slow_pass_update(struct pass *pass, const struct gpu *gpu, double scene_time, double seconds,
                      bool may_start);
