/* The reply to `status`. */
#pragma once

#include "output/power.h"
#include "player/player.h"
#include "schedule/scheduler.h"

/* `last_error` may be NULL. */
cJSON *report_status(const struct player *player, const struct scheduler *scheduler,
                     const struct power *power, const struct output_manager *outputs,
                     const char *last_error);
