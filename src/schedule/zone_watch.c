#include "schedule/zone_watch.h"

#include "base/memory.h"
#include "system/paths.h"

void zone_watch_init(struct zone_watch *watch)
{
    *watch = (struct zone_watch){.path = path_system("/etc/localtime")};
    zone_watch_changed(watch);
}

bool zone_watch_changed(struct zone_watch *watch)
{
    struct stat before = watch->seen;
    if (stat(watch->path, &watch->seen) < 0)
        watch->seen = (struct stat){0};
    return watch->seen.st_ino != before.st_ino || watch->seen.st_mtime != before.st_mtime;
}

void zone_watch_finish(struct zone_watch *watch)
{
    free(watch->path);
}
