/* Tells when the machine's time zone has been changed, without allocating as tzset does. */
#pragma once

#include "base/util.h"

struct zone_watch {
    char *path;
    uint64_t stamp;
};

void zone_watch_init(struct zone_watch *watch);
bool zone_watch_changed(struct zone_watch *watch); /* since the last call */
void zone_watch_finish(struct zone_watch *watch);
