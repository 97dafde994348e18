/* The five planets that the eye can see. */
#pragma once

#include "sky/vector.h"

enum { PLANET_COUNT = 5 }; /* Mercury, Venus, Mars, Jupiter and Saturn, in that order */

struct planet {
    struct vector position; /* where it is seen, as ephemeris.h counts vectors */
    double magnitude;
};

const char *planet_name(int index);
void planets_at(double date, struct planet planets[PLANET_COUNT]);
