/* The arithmetic of NIR, the form in which Mesa holds a shader just before it makes machine code.
 */
#pragma once

#include "lanes.h"

typedef void arithmetic(union lanes *restrict result, const union lanes *a, const union lanes *b,
                        const union lanes *c);

/* By NIR's name for it, or NULL. */
arithmetic *arithmetic_find(const char *name);
