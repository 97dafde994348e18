/* Hints for uniforms that another tool would supply, and that moonpane can only make into
 * parameters. */
#pragma once

#include "glsl/symbols.h"
#include "scene/scene.h"

/* Gives the scene a notice if the uniform seems to be the shader's only time or size. */
void uniform_hint_if_time_or_size(struct scene *scene, const struct symbols *symbols,
                                  const struct global *uniform);
