/* Time zones, from tzdata's files. A `char *` is the caller's to free. */
#pragma once

#include "base/names.h"
#include "calendar/location.h"

/* This machine's: from $TZ, /etc/localtime or /etc/timezone. It may be a rule, such as EST5. */
char *zone_name(void);
/* The files that can change that name. The caller finishes the list. */
struct strings zone_files(void);
/* Returns the name of the city of a zone or of an alias for one, or NULL if it has none. */
char *zone_find_city(const char *zone, struct location *location);
