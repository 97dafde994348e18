/* A scene that is one shader, from wherever it was pasted: its parameters, inputs and passes are
 * worked out from its code. */
#pragma once

#include "scene/scene.h"

bool pasted_load(struct scene *scene, const char *text, struct error *error);
