/* To a browser, __LINE__ in a macro is the line on which the macro is used. If the macro passes it
 * on to another, Mesa gives the line of the definition. */
#pragma once

#include "base/buffer.h"

/* If a macro has __LINE__ in it, puts a macro MP_LINE in its place, and defines that anew before
 * each line. Lines keep their numbers. */
void line_macro_apply(struct buffer *text);
