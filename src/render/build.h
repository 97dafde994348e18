/* Getting a pass's shaders through the compiler, in whichever way they will go. */
#pragma once

#include "render/pass.h"

/* Gives the pass its program. */
bool build_program(struct pass *pass, struct gpu *gpu, const struct playback *playback,
                   struct error *error);
