/* Where the sky is seen from, and how that is known. */
#pragma once

#include "calendar/location.h"

enum place_source { PLACE_GUESSED, PLACE_OF_ZONE, PLACE_CONFIGURED, PLACE_GIVEN };

struct place {
    struct location location;
    enum place_source source;
    char note[256]; /* the source, for people */
};

struct place place_configured(struct location location);
struct place place_given(struct location location); /* on the command line */
/* The city of this machine's time zone, or else a guess from its offset. */
struct place place_of_time_zone(void);
/* The hours by which that zone is ahead of UTC, without summer time. */
double place_standard_offset(void);

const char *place_source_name(enum place_source source);
