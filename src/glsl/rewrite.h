/* The changes to a pasted shader's own text that no macro can make. Lines keep their numbers. */
#pragma once

#include "base/buffer.h"
#include "glsl/symbols.h"

#define RENAMED_SUFFIX "_mp"
#define SIZE_PREFIX "mp_size_" /* of the uniform that holds a channel's size */

/* Drops uniforms' initial values; lets it redefine the framing's macros; renames what a newer GLSL
 * has since reserved; and for ES 1.00, respells `1.0f`, `in`, `out` and `layout`, and gives
 * texelFetch its channel's size. */
void rewrite_for_version(struct buffer *text, const struct symbols *symbols, int version);

/* Browsers let a global begin as any expression, and Mesa only as a constant. Moves each such
 * beginning into a function mp_begin_N, which defines MP_BEGIN_N. Returns how many there are. */
int rewrite_hoist_globals(struct buffer *text);
