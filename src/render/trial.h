/* Trying a user's shader at a small size, before it is trusted with the screen. */
#pragma once

#include "render/pass.h"

/* Fails if the GPU silently skips the pass. */
bool trial_draw(struct pass *pass, bool is_blended, struct error *error);
/* Fails only for lack of memory. */
bool trial_time(struct pass *pass, bool is_blended, double *seconds_per_pixel, struct error *error);
