/* Getting a pass's shaders through the compiler, in whichever way they will go. */
#pragma once

#include "render/pass.h"

/* Gives the pass its program: the `planned` one if the cache has that, or else one that is compiled
 * now. `planned` may be NULL. */
bool build_program(struct pass *pass, struct gpu *gpu, const struct playback *playback,
                   const struct program_text *planned, struct error *error);
