/* The replies to `list` and `get`. */
#pragma once

#include <cJSON.h>

#include "player/model.h"

cJSON *report_scenes(const struct catalogue *catalogue);
/* One parameter of the scene that is playing, or with a NULL key all of them. Returns NULL for an
 * unknown key. */
cJSON *report_values(const struct player *player, const char *key, struct error *error);
