/* A built-in panel's backlight. Dimming with it keeps all of the picture's levels, and its blacks.
 */
#pragma once

#include "base/util.h"

struct backlight {
    int fd; /* or -1 if there is none that we may set */
    int full, level;
};

void backlight_open(struct backlight *backlight, const char *connector_name);
/* From 0 to 1. Returns false if there is no backlight, or it has stopped answering. */
bool backlight_set(struct backlight *backlight, double brightness);
void backlight_close(struct backlight *backlight);
