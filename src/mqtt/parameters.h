/* The current scene's parameters, as components of the device. */
#pragma once

#include "mqtt/component.h"

#define FOLLOWING_SUFFIX "/weather" /* after a parameter's subject */

/* `reply` is the daemon's to `get`, or a scene in its reply to `list`. */
void parameters_add(struct device *device, const cJSON *reply);
/* Of a parameter in the reply to `get`, as `set` would take it. The caller frees it. */
char *parameter_value_in_use(const cJSON *parameter);
