/* A playing scene's warnings. Each is logged once, and kept for `status`. */
#pragma once

#include "base/names.h"

#define FLAT_WARNING                                                                               \
    "its picture is one flat colour; if that is not meant, it may lack an input, such as a "       \
    "sound, a mouse or the value of a uniform"

void warnings_add(struct strings *warnings, const char *format, ...) PRINTF(2, 3);
