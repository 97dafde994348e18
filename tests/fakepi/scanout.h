/* How committed state reaches the screen: when, and as which pixels. */
#pragma once

#include "device.h"

/* Makes the card readable at the first vertical blank after the GPU has finished the frame. */
void scanout_begin_flip(struct device *device, int crtc, bool wants_event, uint64_t user_data);
/* Takes a flip that is due, if there is one. A model that captures saves each new picture. */
bool scanout_finish_flip(struct device *device, struct flip *finished);

/* Whether it is on the screen or on its way there. */
bool scanout_uses(struct device *device, const struct memory *memory);
/* A blocking commit. The kernel waits out a pending flip, or gives up on it after ten seconds. */
void scanout_block(struct device *device, int crtc);
