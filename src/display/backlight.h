/* A built-in panel's backlight. Dimming with it keeps all of the picture's levels, and its blacks.
 */
#pragma once

#include "display/head.h"

struct backlight {
    char connector_name[32]; /* "" for a head that cannot have one */
    int fd;                  /* or -1 while there is none that we may set */
    int full, level;
    double search_at; /* when to look for it again */
    bool has_warned;
};

void backlight_init(struct backlight *backlight, const struct head *head);
/* From 0 to 1. Returns false if there is no backlight, or it does not answer just now. */
bool backlight_set(struct backlight *backlight, double brightness);
/* Leaves it at this brightness. */
void backlight_finish(struct backlight *backlight, double brightness);
