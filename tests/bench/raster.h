/* Turns triangles into groups of 16 lanes, one tile at a time.
 *
 * From Broadcom's architecture guide: a tile's triangles are drawn in order, and a QPU is handed
 * four quads. Assumed: a triangle's quads come in blocks of 4x4 pixels, row by row. */
#pragma once

#include "box.h"
#include "routine.h"

struct vertex {
    float outputs[PORTS];
};

struct triangle {
    const struct vertex *corners[3];
    double edges[3][3]; /* a, b and c: a corner's weight at a pixel goes as ax + by + c */
    struct box bounds;
};

struct group {
    int quad_count;
    struct quad {
        const struct triangle *triangle;
        int x, y;
    } quads[LANES / 4];
    int pixels; /* that are really covered */
};

/* Returns false if it has no area. */
bool triangle_init(struct triangle *triangle, const struct vertex *corners[3], struct box viewport,
                   struct box clip);
bool triangle_touches(const struct triangle *triangle, struct box tile);
/* Hands each group to `shade`, unless that is NULL. Returns how many pixels are covered. */
int raster_tile(const struct triangle *triangles, int count, struct box tile,
                void (*shade)(void *context, const struct group *group), void *context);
/* Sets a fragment shader's inputs. Lanes that have no quad repeat the last one. */
void group_feed(const struct group *group, struct routine *routine);
