#include "daemon/zone_watch.h"

#include <sys/stat.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/paths.h"

static uint64_t stamp_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0)
        return 0;
    const uint64_t facts[] = {status.st_ino, status.st_size, status.st_mtime};
    return hash_bytes(HASH_START, facts, sizeof facts);
}

void zone_watch_init(struct zone_watch *watch)
{
    watch->path = path_system("/etc/localtime");
    watch->stamp = stamp_of(watch->path);
}

bool zone_watch_changed(struct zone_watch *watch)
{
    uint64_t before = watch->stamp;
    watch->stamp = stamp_of(watch->path);
    return watch->stamp != before;
}

void zone_watch_finish(struct zone_watch *watch)
{
    free(watch->path);
}
