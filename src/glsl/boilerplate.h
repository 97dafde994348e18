/* The text that goes before and after a scene's own shaders. */
#pragma once

#include "glsl/dialect.h"
#include "glsl/source.h"

/* The names that the boilerplate adds. Through them the engine turns and places the picture, so no
 * scene needs an extra pass, or any code, to be rotated. */
#define POSITION_ATTRIBUTE "a_position"
#define SCREEN_UNIFORM "mp_screen" /* u_screen, under a name that no shader has for its own */
#define TURN_UNIFORM "mp_turn"     /* vec4: the images of the x and y axes */
#define ORIGIN_UNIFORM "mp_origin" /* vec2: the window position of the picture's lower left */

/* What the GPU's compiler takes. */
struct language {
    int version; /* 100, 300 or 310 */
    bool has_derivatives;
    bool spoils_hard_edges; /* see lib/compat/edges.glsl */
};

/* Declares what the shader uses and does not declare. Unless it `reads_precisely`, a Pi 4 reads
 * even a buffer of floats in half precision, which is quicker. */
void boilerplate_start_fragment(struct source *source, const struct symbols *symbols, int version,
                                struct language language, enum dialect dialect,
                                bool reads_precisely);
/* Adds a file of the library whose parts each stand under `#ifdef MP_LACKS_name`. */
bool boilerplate_add_polyfills(struct source *source, const struct symbols *symbols,
                               const char *data_folder, const char *name, struct error *error);

/* What is done around the shader's own main. */
struct main_wrapper {
    int init_functions; /* how many; see glsl/rewrite.h */
    bool is_zeroed;     /* its colour starts at zero */
    bool is_over_black; /* its colour is multiplied by its alpha at the end */
};

/* Adds main, if the shader's own is not enough. */
void boilerplate_end_fragment(struct source *source, const struct symbols *symbols, int version,
                              struct main_wrapper wrapper);

/* One that feeds whatever varyings the fragment shader has. */
void boilerplate_add_default_vertex(struct source *source, const struct symbols *fragment,
                                    enum dialect dialect);
void boilerplate_wrap_vertex(struct source *source, int version);
