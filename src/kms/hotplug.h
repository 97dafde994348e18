/* The kernel's uevents for cards and screens that are added or removed. They are read straight from
 * the kernel, so udevd is not needed. */
#pragma once

#include <systemd/sd-event.h>

#include "base/util.h"

struct hotplug {
    sd_event_source *source; /* NULL if this machine does not let us listen */
    void (*changed)(void *context);
    void *context;
};

void hotplug_init(struct hotplug *hotplug, sd_event *loop, void (*changed)(void *context),
                  void *context);
void hotplug_finish(struct hotplug *hotplug);
