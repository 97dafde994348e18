/* Towns, by name or by position. docs/code/towns.md gives the rules. */
#pragma once

#include "calendar/gazetteer.h"
#include "calendar/place.h"

enum { TOWN_RESULT_LIMIT = 10 };

/* It borrows from the open gazetteer. */
struct town {
    const char *name, *region, *country, *zone; /* the region may be "" */
    struct location location;
    int population;
    char full_name[PLACE_NAME_SIZE]; /* which town_find takes to mean this town and no other */
};

/* Indices of towns, the best first. */
struct towns {
    int count;
    int items[TOWN_RESULT_LIMIT];
};

enum town_verdict { TOWN_FOUND, TOWN_AMBIGUOUS, TOWN_UNKNOWN };

struct town town_at(const struct gazetteer *gazetteer, int index);

/* Leeds, Springfield IL or Paris, France. The result is the town, or the candidates, or the towns
 * that may have been meant. */
enum town_verdict town_find(const struct gazetteer *gazetteer, const char *text,
                            struct towns *result);
/* The same for text whose end is yet to be typed. */
struct towns town_search(const struct gazetteer *gazetteer, const char *text);
/* The nearest within so many kilometres, or -1. Unless `zone` is NULL, it must be the town's. */
int town_nearest(const struct gazetteer *gazetteer, struct location location, double reach,
                 const char *zone);
