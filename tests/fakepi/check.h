/* Whether a card can go from its committed state to another. */
#pragma once

#include "device.h"

/* Shares out the channels, and returns 0 or an errno. What no hardware would accept also goes into
 * the journal as misuse. */
int check_state(struct device *device, struct state *state, bool allow_modeset);
