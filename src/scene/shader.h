/* The complete text of a pass's two shaders: the scene's files inside the engine's framing. */
#pragma once

#include "scene/source.h"

/* The names that the framing adds. Through them the engine turns and places the picture, so no
 * scene needs an extra pass, or any code, to be rotated. */
#define POSITION_ATTRIBUTE "a_position"
#define TURN_UNIFORM "mp_turn"     /* vec4: the images of the x and y axes */
#define ORIGIN_UNIFORM "mp_origin" /* vec2: the window position of the picture's lower left */

struct shader_pair {
    struct source vertex, fragment;
};

/* `values` decide which of the choices' macros are defined. */
bool shader_pair_build(struct shader_pair *pair, const struct scene *scene,
                       const struct pass_spec *pass, const struct value *values,
                       struct error *error);
/* The engine's own pass: shows the texture `picture`. */
void shader_pair_build_copy(struct shader_pair *pair);
void shader_pair_finish(struct shader_pair *pair);
