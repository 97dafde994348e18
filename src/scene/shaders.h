/* A scene's passes in the terms of src/glsl, which knows nothing of scenes. */
#pragma once

#include "glsl/shader.h"
#include "scene/scene.h"

/* It borrows from the scene. */
struct shader_spec scene_shader_spec(const struct scene *scene, const struct pass_spec *pass);
/* As shader_pair_build. `values` decide which of the choices' macros are defined. */
bool scene_build_shaders(struct shader_pair *pair, const struct scene *scene,
                         const struct pass_spec *pass, const struct value *values,
                         struct language language, struct attempt attempt, struct error *error);
