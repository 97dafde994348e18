/* A place as an owner names it: a town, or a pair of coordinates. */
#pragma once

#include "calendar/town.h"

/* The result is a configured place, with the zone of the town or of the nearest one. On failure it
 * is untouched, and the error lists the towns that may have been meant. */
bool parse_place(const char *text, struct place *result, struct error *error);
/* The text that parse_place reads as this place. The caller frees it. */
char *place_write(const struct place *place);

/* What parse_place makes of a town, and of a pair. `near` gets the nearest town, or -1. */
struct place place_of_town(const struct town *town);
struct place place_of_pair(const struct gazetteer *gazetteer, struct location location, int *near);
