/* Time zones, from tzdata's files. A `char *` is the caller's to free. */
#pragma once

#include "base/names.h"
#include "calendar/location.h"

enum { ZONE_NAME_SIZE = 64 };

/* Europe/London or UTC, in either letter case. The result is a name that tzdata has a file for. */
bool parse_zone(const char *text, char result[ZONE_NAME_SIZE], struct error *error);

/* Makes local time that of a zone from parse_zone, or with "" the machine's again. The first call
 * must come before any thread starts, and the rest from the thread that reads local times. */
void zone_use(const char *zone);
const char *zone_in_use(void); /* what that was last given */

/* This machine's: from $TZ, /etc/localtime or /etc/timezone. It may be a rule, such as EST5. */
char *zone_name(void);
/* The files that can change that name. The caller finishes the list. */
struct strings zone_files(void);
/* Returns the name of the city of a zone or of an alias for one, or NULL if it has none. */
char *zone_find_city(const char *zone, struct location *location);
