/* Mountain ranges, scarps and valleys, from data/moon/ranges.csv. */
#pragma once

#include "bake/canvas.h"

/* Both canvases are of the moon's map; heights are in km. */
void ranges_raise(struct canvas *height, const struct canvas *lava);
