/* Word from the kernel that a card or a screen has come or gone. It listens to the kernel itself,
 * so it needs no udevd. */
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
