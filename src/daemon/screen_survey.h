/* Looks at what is plugged in, and opens and closes panes to match. */
#pragma once

#include "daemon/screen.h"

/* Both fail if a screen is dark that should not be. */
bool survey_cards(struct screen *screen, struct error *error);
bool survey_headless(struct screen *screen, struct error *error);
/* Closes every pane and card, and leaves the screens as they were found. */
void survey_let_go(struct screen *screen);
