/* Where the sun and the moon are, and how the Earth and the moon are turned. A date is seconds of
 * Unix time. Vectors start at the Earth's centre, in the axes of the ICRS, in kilometres. */
#pragma once

#include "calendar/location.h"
#include "sky/vector.h"

#define KM_PER_AU 149597870.7
#define SUN_RADIUS 696000.0
#define EARTH_RADIUS 6378.137
#define MOON_RADIUS 1737.4

struct bodies {
    struct vector sun, moon;
};

struct observer {
    struct vector position;
    struct axes horizon; /* east, north, up */
    struct vector pole;  /* the Earth's axis */
};

/* Days of Terrestrial Time since J2000, as ERFA takes them. */
double ephemeris_days(double date);
struct vector ephemeris_sun(double date);
struct vector ephemeris_moon(double date);
struct bodies ephemeris_bodies(double date);
/* At sea level. */
struct observer ephemeris_observer(double date, struct location location);
/* x is at longitude 0 on the lunar equator, y at 90 degrees east, and z is north. */
struct axes ephemeris_lunar_axes(double date);

/* How far the moon is ahead of the sun along the ecliptic, in turns: 0 is new and 0.5 full. */
double bodies_phase(const struct bodies *bodies);
/* The direction of a body from the observer, as east, north and up. There is no refraction. */
struct vector observer_direction(const struct observer *observer, struct vector body);
