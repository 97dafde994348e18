/* What planes ask of the hardware video scaler (HVS), which composes every screen of a vc4 card.
 * The rules are those of the kernel's vc4_plane.c, vc4_kms.c and vc4_hvs.c. */
#pragma once

#include "device.h"

/* Returns 0 or ENOSPC. `touched` has a bit for each plane that the commit names. */
int load_check(struct device *device, const struct state *state, uint32_t touched);
