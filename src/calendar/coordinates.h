/* Coordinates as people type them, and as maps copy them. On failure the result is untouched. */
#pragma once

#include "calendar/location.h"

/* A pair: 51.5,-0.13 or 51°30'N 0°8'W, perhaps with labels, in a geo: URI or in a map's link. */
bool parse_location(const char *text, struct location *result, struct error *error);

/* What stands in the place of one coordinate, which may be a whole pair. */
struct coordinates {
    struct location location; /* NAN for the one that is not given */
    bool needs_side;          /* a longitude alone, with an O; see letter_o.h */
};

/* 51.5, -33.9, 51,5, 51.5N, S 33.9, 51°30'N or 51 30 26 N; or a pair. */
bool parse_latitude(const char *text, struct coordinates *result, struct error *error);
bool parse_longitude(const char *text, struct coordinates *result, struct error *error);
