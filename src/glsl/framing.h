/* The text that goes before and after a scene's own shaders. */
#pragma once

#include "glsl/source.h"
#include "glsl/symbols.h"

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

/* Declares what the shader uses and does not declare. */
void framing_start_fragment(struct source *source, const struct symbols *symbols, int version,
                            struct language language);
/* Adds a file of the library whose parts each stand under `#ifdef MP_LACKS_name`. */
bool framing_add_stand_ins(struct source *source, const struct symbols *symbols,
                           const char *data_folder, const char *name, struct error *error);
/* Adds main, if the shader's own is not enough. */
void framing_end_fragment(struct source *source, const struct symbols *symbols, int version,
                          int hoisted);

/* One that feeds whatever varyings the fragment shader has. */
void framing_add_default_vertex(struct source *source, const struct symbols *fragment);
void framing_wrap_vertex(struct source *source, int version);
