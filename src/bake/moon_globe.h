/* Places on the moon, and the map that its textures share. Lengths are in km.
 *
 * The map's columns are even in longitude, as far as libration can show. Its rows are almost even
 * in the sine of latitude, as the rows of a picture of the moon are, with a few more for a pole
 * that tips into view. lib/sky/moon.frag reads it so. */
#pragma once

#include "bake/canvas.h"

#define MOON_RADIUS 1737.4
#define MOON_MAP_DEGREES 200.0
#define MOON_MAP ((struct size){MOON_MAP_COLUMNS, MOON_MAP_ROWS})

enum { MOON_MAP_COLUMNS = 2048, MOON_MAP_ROWS = 1024 };

/* A unit vector: x at longitude 0, y at 90 east, z north. */
struct place {
    double x, y, z;
};

/* On a plane: x east and y north. */
struct point {
    double x, y;
};

struct place place_at(double latitude, double longitude);
struct place place_of_texel(int column, int row);
double place_distance(struct place a, struct place b); /* in a straight line */
/* Where `place` is, as seen from straight above `origin`. */
struct point place_offset(struct place origin, struct place place);

/* Lambert's equal-area chart of the near side. */
struct point chart_point(struct place place);
struct place chart_place(struct point point);

/* Visits the map's texels within some distance of a place:
 * for (struct cap cap = cap_around(centre, reach); cap_next(&cap);) */
struct cap {
    int index; /* into a canvas of the map's size */
    struct place place;
    struct point offset; /* from the centre */
    double distance;

    struct place centre, east, north;
    double reach, longitude;
    int column, last_column, row, last_row;
};

struct cap cap_around(struct place centre, double reach);
bool cap_next(struct cap *cap);
