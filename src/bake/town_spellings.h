/* The ways in which people write the names of towns and areas. */
#pragma once

#include "base/util.h"

/* What a character becomes in a key: a space if it separates words, and nothing if it is an accent.
 * The caller frees it. */
char *spelling_of_character(uint32_t character);

typedef void spelling_taker(void *context, const char *name, bool is_alias);

/* These give the name, and then its other spellings. */
void spellings_of_town(const char *name, spelling_taker *take, void *context);
void spellings_of_area(const char *name, spelling_taker *take, void *context);
/* For an id such as GB or CA.08: what people call it that GeoNames does not, with commas between.
 */
const char *spellings_of_area_id(const char *id);
