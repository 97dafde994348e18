/* The moon's craters: the named ones, those at its bright spots, and the rest by chance. */
#pragma once

#include "bake/moon_face.h"

struct crater {
    struct place place;
    double radius;
    double wear; /* 0 when fresh, and 1 when all but erased */
    double age;  /* greater for one that others lie upon */
    bool named, rayed, flooded;
    bool before_lava; /* so a mare covers whatever part of it lies there */
    double seed;      /* where in the grain its irregularities come from */
};

struct craters {
    struct crater *items; /* the oldest first */
    int count;
};

struct craters craters_list(const struct face *face);
/* The distance of a texel from the centre, where the crest of the uneven rim is at 1. */
double crater_reach(const struct crater *crater, const struct cap *cap);
/* Where the floor meets the wall, in the same measure. */
double crater_floor(const struct crater *crater);
