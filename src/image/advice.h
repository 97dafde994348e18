/* What to tell somebody whose picture is in a format that we do not read. It needs no decoder. */
#pragma once

#include <stdbool.h>

/* For a file of this name: "not a ... picture; convert it...". To be freed. */
char *image_conversion_advice(const char *name);
/* The same, where the file's contents have shown whether it is HEIF. */
char *image_advice_for(const char *name, bool is_heif);
