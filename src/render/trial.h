/* Trying a user's shader at a small size, before it is trusted with the screen. */
#pragma once

#include "render/pass.h"

/* Fails if the GPU silently skips the pass. With `seconds_per_pixel`, also times it. */
bool trial_run(struct pass *pass, bool is_blended, double *seconds_per_pixel, struct error *error);
