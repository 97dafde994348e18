/* The replies to `list` and `get`. */
#pragma once

#include <cJSON.h>

#include "scene/catalogue.h"
#include "scene/playback.h"

cJSON *report_scenes(const struct catalogue *catalogue);
/* One parameter, or with a NULL key all of them. Returns NULL for an unknown key. */
cJSON *report_values(const struct playback *playback, const char *key, struct error *error);
