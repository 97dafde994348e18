/* What the keys of a TV's remote control do. */
#pragma once

#include "daemon/requests.h"

/* Sets up the parts' pause_timer, which the caller finishes. */
void remote_control_init(struct requests *parts, sd_event *loop);
void remote_control_press(const struct requests *parts, enum remote_key key);
