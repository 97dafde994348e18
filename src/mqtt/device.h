/* moonpane as Home Assistant sees it, made from the daemon's reports. Pure. */
#pragma once

#include "mqtt/component.h"

/* The refusal, unless it is empty, is shown in place of the daemon's last error. */
void device_init(struct device *device, const struct identity *identity,
                 const struct reports *reports, const char *refusal);
/* Has only the parameters of one of the scenes in the reply to `list`. */
void device_init_scene(struct device *device, const struct identity *identity, const cJSON *scene);
void device_finish(struct device *device);

/* The message of device discovery. `removed` has the platform of each component that should go, by
 * its id. The caller frees the message. */
char *device_describe(const struct device *device, const cJSON *removed);
