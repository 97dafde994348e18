/* Whether a card can go from its committed state to another. */
#pragma once

#include "device.h"

/* Shares out the channels, and returns 0 or an errno. What no hardware would accept also goes into
 * the journal as misuse. `touched` has a bit for each plane that the commit names. */
int check_state(struct device *device, struct state *state, uint32_t touched, bool allow_modeset);
