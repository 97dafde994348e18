/* The sky in JSON. docs/code/sky.md lists the keys. */
#pragma once

#include <cJSON.h>

#include "sky/almanac.h"

/* As ISO 8601 in UTC, or null for NAN. */
void json_add_date(cJSON *object, const char *key, double date);
void json_add_place(cJSON *object, const struct place *place);
void json_add_almanac(cJSON *object, const struct almanac *almanac);
