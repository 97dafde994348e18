/* A scene that is one shader, from wherever it was pasted: its parameters, inputs and passes are
 * worked out from its code. */
#pragma once

#include "scene/scene.h"

/* `text` is the shader, or an export from Shadertoy. */
bool pasted_load(struct scene *scene, const char *text, struct error *error);

/* Adds a last pass that shows another. A scene that remembers its last frame needs that, because
 * the screen itself cannot be read. */
void pasted_add_screen(struct scene *scene, const char *shown);
