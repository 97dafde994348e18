/* Where the sky is seen from, how that is known, and whose time is kept there. */
#pragma once

#include "calendar/location.h"
#include "calendar/zone.h"

enum { PLACE_NAME_SIZE = 200 };

enum place_source { PLACE_GUESSED, PLACE_OF_ZONE, PLACE_CONFIGURED, PLACE_GIVEN };

struct place {
    struct location location;
    enum place_source source;
    char note[256];             /* the source, for people */
    char town[PLACE_NAME_SIZE]; /* its full name, or "" */
    char zone[ZONE_NAME_SIZE];  /* for zone_use: "" is the machine's */
    bool is_pair;               /* it was given as one value, and not as two keys */
    bool has_own_zone;          /* that is the zone of the town, or of the nearest */
};

struct place place_configured(struct location location);
struct place place_given(struct location location); /* on the command line */
/* The city of a time zone, or else a guess from its offset. "" is this machine's zone. */
struct place place_of_time_zone(const char *zone);
/* The hours by which such a zone is ahead of UTC, without summer time. */
double place_standard_offset(const char *zone);
/* The name of the place's zone, even if that is the machine's. The caller frees it. */
char *place_zone_name(const struct place *place);

const char *place_source_name(enum place_source source);
