/* The text that goes before and after a scene's own shaders. */
#pragma once

#include "glsl/shader.h"
#include "glsl/symbols.h"

/* Declares what the shader uses and does not declare. */
void framing_start_fragment(struct source *source, const struct symbols *symbols, int version,
                            struct language language);
/* Adds a file of the library whose parts each stand under `#ifdef MP_LACKS_name`. */
bool framing_add_stand_ins(struct source *source, const struct symbols *symbols,
                           const struct scene *scene, const char *name, struct error *error);
/* Adds main, if the shader's own is not enough. */
void framing_end_fragment(struct source *source, const struct symbols *symbols, int version,
                          int hoisted);

/* One that feeds whatever varyings the fragment shader has. */
void framing_add_default_vertex(struct source *source, const struct symbols *fragment);
void framing_wrap_vertex(struct source *source, int version);
