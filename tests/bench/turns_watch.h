/* Watches the turns of the loop, for how long a viewer and a client are kept waiting. */
#pragma once

#include <cJSON.h>

#include "timeline_play.h"
#include "turns_output.h"

/* For a screen that is about to be lit. */
void watch_begin(const struct play *play, const struct gbm_output *output);
/* Call it after each turn. */
void watch_turn(struct turn turn);
/* Adds the figures since the last call, in seconds. */
void watch_take(cJSON *result);
