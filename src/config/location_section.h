/* [location] */
#pragma once

#include "calendar/coordinates.h"
#include "calendar/place.h"
#include "config/section.h"

struct location_config {
    struct place place;                     /* the time zone's city, unless the keys give a place */
    struct coordinates latitude, longitude; /* as written; NAN until a good value is read */
    int latitude_line, longitude_line;      /* 0 until the key is seen */
    struct place named;                     /* by `place`, which overrules those two */
    int place_line;
    bool has_named, has_zone;
    char zone[ZONE_NAME_SIZE]; /* from `time-zone`, unless that is auto; "" is the machine's */
};

extern const struct config_section location_section;

/* Adds a remark if the place looks like a typing mistake. */
void location_config_remark(const struct location_config *location, const char *path,
                            struct strings *remarks);
