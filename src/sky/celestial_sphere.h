/* The planets, and how the sphere of the stars is turned, from one place at one moment. */
#pragma once

#include "sky/planets.h"
#include "sky/sky.h"

struct celestial_sphere {
    struct {
        struct bearing bearing;
        double magnitude;
    } planets[PLANET_COUNT];
    struct axes horizon; /* east, north and up, each in the axes of the ICRS */
    /* The axes of the two discs in struct sky, each as east, north and up. */
    struct axes moon_seen, moon_north_up;
};

struct celestial_sphere celestial_sphere_from(struct viewpoint viewpoint);
