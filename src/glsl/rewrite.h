/* The changes to a pasted shader's own text that no macro can make. Lines keep their numbers. */
#pragma once

#include "glsl/edit.h"
#include "glsl/symbols.h"

#define RENAMED_SUFFIX "_mp"
#define SIZE_PREFIX "mp_size_" /* of the uniform that holds a sampler's size */

/* Drops uniforms' initial values; lets it redefine the boilerplate's macros; keeps a macro's signs
 * apart; renames what Mesa or a newer GLSL has reserved; and for ES 1.00, respells `1.0f`, `in`,
 * `out` and `layout`, and gives texelFetch its channel's size. */
void rewrite_for_version(struct buffer *text, const struct symbols *symbols, int version);

/* Adds a function mp_begin_N of these statements, and defines MP_BEGIN_N. They run before main. */
void rewrite_add_init_function(struct edit *edit, struct token after, const char *statements,
                               int number);
/* Browsers let any expression initialise a global, and Mesa only a constant. Moves each initialiser
 * into an init function, numbered from `count`. Returns how many there are then. */
int rewrite_hoist_globals(struct buffer *text, int count);

/* Desktop OpenGL lets a function of floats return whole numbers, and no GLSL ES does. */
void rewrite_convert_returns(struct buffer *text);
