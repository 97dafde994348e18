/* The title of the window, such as "clouds - Fri 25 Dec 2026 03:10 (+5 h) - paused - moonpane". */
#pragma once

#include "player/model.h"

enum { WINDOW_TITLE_SIZE = 256 };

/* `now` is the wall clock's date. The sky's date is given only if it has been chosen. */
void window_title(const struct player *player, bool is_on, double now,
                  char title[WINDOW_TITLE_SIZE]);
