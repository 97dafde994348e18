/* Turns the coarse map of a photograph's sky into an alpha for each pixel. */
#pragma once

#include "landscape/sky_map.h"

/* The sky's share of each pixel's colour is taken out with it. */
void matte_apply(struct picture *picture, const struct sky_map *map);
