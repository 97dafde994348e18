/* The ground in the square of 0.1 degrees that the home is in, and the sites in it to ask about.
 *
 * The server forecasts for the height of the very point that it is given, and the square's middle
 * may be a peak or the sea. So it is asked about one site at each height that the square has, and
 * the home's is picked from the reply. No request depends on where in the square the home is. */
#pragma once

#include "calendar/location.h"

enum {
    TERRAIN_SIDE = 17, /* points, 700 m apart or less */
    TERRAIN_POINTS = TERRAIN_SIDE * TERRAIN_SIDE,
    TERRAIN_MIDDLE = TERRAIN_POINTS / 2,
    SITE_LIMIT = 15,
};

struct terrain {
    struct location square; /* its middle */
    bool has_heights;
    double heights[TERRAIN_POINTS]; /* metres, in rows from the south-west */
};

struct sites {
    int count;
    int points[SITE_LIMIT];
    int home; /* the index of the one whose height is nearest to the home's */
};

/* The place rounded to 0.1 degrees, which is all that the server may learn of it. */
struct location terrain_square(struct location home);
struct location terrain_location(struct location square, int point);
/* With no heights, or no land, the middle is the only one. */
struct sites terrain_sites(const struct terrain *terrain, struct location home);
