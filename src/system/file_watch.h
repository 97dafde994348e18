/* Reports changes to files and folders, once the writing has stopped. A path need not exist, may be
 * replaced by a rename, and may lead through symbolic links. */
#pragma once

#include <sys/types.h>

#include "base/names.h"
#include "system/timer.h"

struct inode_watch {
    sd_event_source *source;
    dev_t device;
    ino_t inode;
    uint32_t events;
    struct strings names; /* the entries that matter; "*" is all but temporary files */
};

/* The owner sets the first four fields and zeroes the rest. */
struct file_watch {
    void (*changed)(void *context);
    void *context;
    const char *advice; /* ends the warning that is logged for a path that cannot be watched */
    /* Otherwise only the entries directly in a folder count, and only once they are closed. */
    bool is_recursive;

    /* During `changed`: whether one of the paths changed, and not just a folder's contents. */
    bool has_path_changed;

    sd_event *loop;
    struct strings paths;
    struct inode_watch *inodes;
    int inode_count;
    struct strings open_files; /* written to, and not yet closed */
    double deadline;           /* of the report that is pending, on the monotonic clock; or 0 */
    struct timer debounce;
};

/* Replaces the paths that are watched. */
void file_watch_set(struct file_watch *watch, sd_event *loop, const struct strings *paths);
/* Whether something may have changed that is not yet reported. If so, a report will follow. */
bool file_watch_is_pending(struct file_watch *watch);
void file_watch_finish(struct file_watch *watch);
