/* Turns the heights of a globe into what a shader needs to light it, a row at a time. */
#pragma once

#include "base/util.h"

enum relief_channel {
    RELIEF_EAST_SLOPE,
    RELIEF_NORTH_SLOPE,
    RELIEF_EAST_HORIZON, /* the tangent of the skyline's elevation, looking along the row */
    RELIEF_WEST_HORIZON,
    RELIEF_CHANNELS,
};

/* A parallel of latitude, from west to east. Heights and steps are in radii of the globe. */
struct relief_row {
    const float *heights, *heights_to_north;
    int width;
    double east_step, north_step;
};

/* Fills in RELIEF_CHANNELS bytes for each height. A tangent t is stored as t / (|t| + 1/4), from -1
 * at 0 to 1 at 255, which is finest where a low sun needs it. */
void relief_encode(const struct relief_row *row, uint8_t *texels);
