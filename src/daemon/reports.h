/* The replies that describe things. */
#pragma once

#include "daemon/daemon.h"

cJSON *report_status(const struct daemon *daemon);
cJSON *report_scenes(const struct catalogue *catalogue);
/* One parameter, or with a NULL key all of them. Returns NULL for an unknown key. */
cJSON *report_values(const struct playback *playback, const char *key, struct error *error);
