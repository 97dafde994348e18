/* Turns the heights of a globe into what a shader needs to light it, a row at a time. */
#pragma once

#include "base/util.h"

enum height_map_channel {
    HEIGHT_MAP_EAST_SLOPE,
    HEIGHT_MAP_NORTH_SLOPE,
    HEIGHT_MAP_EAST_HORIZON, /* the tangent of the skyline's elevation, looking along the row */
    HEIGHT_MAP_WEST_HORIZON,
    HEIGHT_MAP_CHANNELS,
};

/* A parallel of latitude, from west to east. Heights and steps are in radii of the globe. */
struct height_map_row {
    const float *heights, *heights_to_north;
    int width;
    double east_step, north_step;
};

/* Fills in HEIGHT_MAP_CHANNELS bytes for each height. A tangent t is stored as t / (|t| + 1/4),
 * from -1 at 0 to 1 at 255, which is finest where a low sun needs it. */
void height_map_encode(const struct height_map_row *row, uint8_t *texels);
