/* Connects each uniform of a pass to what feeds it, by name. */
#pragma once

#include "render/layer.h"

bool wiring_connect(struct layer *layer, int pass_index, struct error *error);
