/* The Bright Star Catalogue, as Debian's xplanet carries it, with colours from data/stars. */
#pragma once

struct star {
    double direction[3]; /* in the axes of the ICRS */
    double magnitude;
    double warmth; /* 0 is the bluest, 0.4 is white and 1 is the reddest */
};

/* The stars as bright as `faintest`, brightest first, with each close double as one star. The
 * caller frees them. A catalogue that is missing or malformed ends the program. */
struct star *star_catalogue_read(double faintest, int *count);
