/* The kinds of thing that a device is made of, by the rules of Home Assistant's MQTT integration.
 * A subject is what follows moonpane's own topic. Commands come on SUBJECT/set. */
#pragma once

#include "client/reports.h"
#include "mqtt/identity.h"

/* To Home Assistant, this state means that the value is unknown. */
#define NO_STATE "None"

struct device {
    const struct identity *identity;
    cJSON *components; /* by id, as in a message of device discovery */
    cJSON *states;     /* each topic's payload */
    cJSON *intervals;  /* by topic, the least seconds between the payloads of a restless state */
};

/* Each component's id is PLATFORM_KEY. With no name, it goes by the device's. */
cJSON *component_add(struct device *device, const char *platform, const char *key,
                     const char *name);
void component_add_command(const struct device *device, cJSON *component, const char *topic_key,
                           const char *subject);
/* The state is made plain, and cut to the length that Home Assistant allows. */
void component_add_state(struct device *device, cJSON *component, const char *topic_key,
                         const char *subject, const char *state);
/* Home Assistant records every change on its own disk, so a state that never rests needs this. */
void component_slow_state(struct device *device, const char *subject, double seconds);
/* Gives a select these options, and the state `current` if that is among them. */
void component_add_options(struct device *device, cJSON *select, const char *subject,
                           const struct strings *options, const char *current);
