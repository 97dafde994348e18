/* Replies, for people. */
#pragma once

#include <cJSON.h>

#include "control/protocol.h"

void print_reply(enum command_id command, const cJSON *reply);
void print_event(const cJSON *event);
