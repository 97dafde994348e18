/* The complete text of a pass's two shaders: the scene's files inside the engine's framing. */
#pragma once

#include "glsl/source.h"

/* The names that the framing adds. Through them the engine turns and places the picture, so no
 * scene needs an extra pass, or any code, to be rotated. */
#define POSITION_ATTRIBUTE "a_position"
#define SCREEN_UNIFORM "mp_screen" /* u_screen, under a name that no shader has for its own */
#define TURN_UNIFORM "mp_turn"     /* vec4: the images of the x and y axes */
#define ORIGIN_UNIFORM "mp_origin" /* vec2: the window position of the picture's lower left */

/* What the GPU's compiler takes. */
struct language {
    int version; /* 100, 300 or 310 */
    bool has_derivatives;
};

/* One way of presenting a shader to the compiler. Only the compiler can say which will do. */
struct attempt {
    int version;
    bool hoists_globals;
    bool adds_integer_functions;
    bool flattens; /* cube maps and volumes are read from flat textures */
};

struct shader_pair {
    struct source vertex, fragment;
    bool may_discard;
    bool needs_newer; /* it has a word that ES 1.00 lacks, and that cannot be stood in for */
    bool fakes_derivatives, flattens;
};

/* `values` decide which of the choices' macros are defined. */
bool shader_pair_build(struct shader_pair *pair, const struct scene *scene,
                       const struct pass_spec *pass, const struct value *values,
                       struct language language, struct attempt attempt, struct error *error);
/* The engine's own pass: shows the texture `picture`. */
void shader_pair_build_copy(struct shader_pair *pair);
void shader_pair_finish(struct shader_pair *pair);

/* After a failure with this message: changes the attempt to one that may do better, if any. */
bool attempt_next(struct attempt *attempt, struct language language, const char *message);
