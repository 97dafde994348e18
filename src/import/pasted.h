/* A scene that is one shader, from wherever it was pasted: its parameters, inputs and passes are
 * worked out from its code. */
#pragma once

#include "scene/scene.h"

bool pasted_load(struct scene *scene, const char *text, struct error *error);
/* The second half of that, for a reader that has made the passes itself. `last_frame` is the last
 * pass's name, if samplers such as `backbuffer` are to read it, and otherwise NULL. */
bool pasted_feed_passes(struct scene *scene, const char *last_frame, struct error *error);
