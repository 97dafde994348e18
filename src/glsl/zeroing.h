/* Browsers start every variable and `out` parameter at zero, each time that its declaration is
 * reached, and shaders rely on it. Mesa's own option for that misses loops, arrays and structs. */
#pragma once

#include "base/buffer.h"

/* Lines keep their numbers. Returns how many init functions it has added; see glsl/rewrite.h. */
int zeroing_apply(struct buffer *text);
