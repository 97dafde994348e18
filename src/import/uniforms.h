/* Finds something to feed each uniform of a shader that has no manifest. */
#pragma once

#include "glsl/symbols.h"
#include "scene/scene.h"

/* Adds the parameters, pictures and aliases that the pass needs and the scene does not yet have.
 * A sampler of the last frame is given the pass named `last_frame`. Returns whether one is read. */
bool scene_adopt_uniforms(struct scene *scene, struct pass_spec *pass,
                          const struct symbols *symbols, const char *last_frame);

/* One of GLSL's type that starts at zero. Returns NULL if there is no room, if the name is taken,
 * or if no parameter can have that type. */
struct parameter *scene_add_parameter(struct scene *scene, const char *name, const char *glsl_type,
                                      const char *help);
/* Returns false if a number had to change to suit the parameter. */
bool parameter_set_initial(struct parameter *parameter, const double numbers[VALUE_NUMBERS]);
