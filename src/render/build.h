/* Getting a pass's shaders through the compiler, in whichever way they will go. */
#pragma once

#include "render/layer.h"

/* Gives the pass its program. */
bool build_program(struct layer *layer, struct pass *pass, struct error *error);
