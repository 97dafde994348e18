#include "forecast/terrain.h"

enum { HALF_SIDE = TERRAIN_SIDE / 2, NO_POINT = -1 };
static const double STEP_DEGREES = 0.1 / (TERRAIN_SIDE - 1);
/* Metres. The server, too, takes heights that are this near for the same. */
static const double LEAST_BAND = 100;

/* Adding zero makes -0.0 into 0.0, which does not tell on which side of the line the place is. */
static double to_a_tenth(double angle)
{
    return round(angle * 10) / 10 + 0.0;
}

struct location terrain_square(struct location home)
{
    return (struct location){to_a_tenth(home.latitude), to_a_tenth(home.longitude)};
}

static int steps_north(int point)
{
    return point / TERRAIN_SIDE - HALF_SIDE;
}

static int steps_east(int point)
{
    return point % TERRAIN_SIDE - HALF_SIDE;
}

struct location terrain_location(struct location square, int point)
{
    return (struct location){clamp(square.latitude + steps_north(point) * STEP_DEGREES, -90, 90),
                             wrap(square.longitude + steps_east(point) * STEP_DEGREES + 180, 360) -
                                 180};
}

static double steps_between(int point, double north, double east)
{
    return hypot(steps_north(point) - north, steps_east(point) - east);
}

/* The sea is at 0, and a lake is level. */
static bool is_water(const struct terrain *terrain, int point)
{
    const double *here = &terrain->heights[point];
    int north = steps_north(point), east = steps_east(point);
    return *here == 0 ||
           ((north == -HALF_SIDE || here[-TERRAIN_SIDE] == *here) &&
            (north == HALF_SIDE || here[TERRAIN_SIDE] == *here) &&
            (east == -HALF_SIDE || here[-1] == *here) && (east == HALF_SIDE || here[1] == *here));
}

static int nearest(const bool among[TERRAIN_POINTS], double north, double east)
{
    int best = NO_POINT;
    for (int point = 0; point < TERRAIN_POINTS; point++)
        if (among[point] && (best == NO_POINT ||
                             steps_between(point, north, east) < steps_between(best, north, east)))
            best = point;
    return best;
}

struct sites terrain_sites(const struct terrain *terrain, struct location home)
{
    const double *heights = terrain->heights;
    bool needs_site[TERRAIN_POINTS];
    double lowest = INFINITY, highest = -INFINITY;
    for (int point = 0; point < TERRAIN_POINTS; point++) {
        needs_site[point] = terrain->has_heights && !is_water(terrain, point);
        lowest = fmin(lowest, heights[point]);
        highest = fmax(highest, heights[point]);
    }
    int at_home = nearest(needs_site, (home.latitude - terrain->square.latitude) / STEP_DEGREES,
                          (home.longitude - terrain->square.longitude) / STEP_DEGREES);
    if (at_home == NO_POINT)
        return (struct sites){1, {TERRAIN_MIDDLE}, 0};

    double band = fmax(LEAST_BAND, (highest - lowest) / SITE_LIMIT);
    double least_gap = INFINITY;
    struct sites sites = {0};
    while (sites.count < SITE_LIMIT) {
        int site = nearest(needs_site, 0, 0);
        if (site == NO_POINT)
            break;
        for (int point = 0; point < TERRAIN_POINTS; point++)
            needs_site[point] &= fabs(heights[point] - heights[site]) > band;
        double gap = fabs(heights[site] - heights[at_home]);
        if (gap < least_gap) {
            least_gap = gap;
            sites.home = sites.count;
        }
        sites.points[sites.count++] = site;
    }
    return sites;
}
