/* Tells when the machine's time zone has been changed, without allocating as tzset does. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

struct zone_watch {
    char *path;
    struct stat seen; /* zeroed if there is no file */
};

void zone_watch_init(struct zone_watch *watch);
bool zone_watch_changed(struct zone_watch *watch); /* since the last call */
void zone_watch_finish(struct zone_watch *watch);
