/* A place on Earth. */
#pragma once

#include "base/error.h"

enum { LOCATION_TEXT_SIZE = 32 };
enum { LOCATION_SLIP_COUNT = 4 };
enum { EARTH_RADIUS = 6371 }; /* kilometres */

struct location {
    double latitude, longitude; /* degrees; north and east are positive */
};

/* 51.50N 0.13W */
void location_format(struct location location, char text[LOCATION_TEXT_SIZE]);
double location_distance(struct location a, struct location b); /* kilometres */
/* Each place that a lost sign or a swap would turn into this one. Its latitude may be over 90. */
struct location location_slip(struct location location, int index);

static inline bool location_equal(struct location a, struct location b)
{
    return a.latitude == b.latitude && a.longitude == b.longitude;
}
