/* A place on Earth, as people type it. On failure the result is untouched. */
#pragma once

#include "base/error.h"

enum { LOCATION_TEXT_SIZE = 32 };

struct location {
    double latitude, longitude; /* degrees; north and east are positive */
};

/* 51.5, -33.9, 51,5, 51.5N, S 33.9, 51°30'N or 51 30 26 N */
bool parse_latitude(const char *text, double *result, struct error *error);
bool parse_longitude(const char *text, double *result, struct error *error);
/* The two together: 51.5,-0.13 or 51.5N 0.13W. */
bool parse_location(const char *text, struct location *result, struct error *error);

/* 51.50N 0.13W */
void location_format(struct location location, char text[LOCATION_TEXT_SIZE]);

static inline bool location_equal(struct location a, struct location b)
{
    return a.latitude == b.latitude && a.longitude == b.longitude;
}
