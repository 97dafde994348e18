/* Replies, for people. */
#pragma once

#include <cJSON.h>

#include "control/protocol.h"

void print_reply(enum command_id command, const cJSON *reply);
/* `verb` is the word after `config`. */
void print_config_reply(const char *verb, const cJSON *reply);
void print_event(const cJSON *event);
