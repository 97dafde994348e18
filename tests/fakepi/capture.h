/* Saves what a screen's planes hold and how they are set, for picture.py to compose. */
#pragma once

#include "device.h"

/* Replaces $MOONPANE_SYSROOT/shown/CARD-CONNECTOR, and shown/latest. If there is a folder
 * $MOONPANE_SYSROOT/film, each frame is kept there too. */
void capture_screen(struct device *device, int crtc);
