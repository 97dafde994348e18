/* Connects each uniform of a pass to what feeds it, by name. */
#pragma once

#include "render/layer.h"

bool wiring_connect(struct layer *layer, struct pass *pass, struct error *error);
