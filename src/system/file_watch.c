#include "system/file_watch.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "system/paths.h"

static const double DEBOUNCE_SECONDS = 0.2; /* one save is several events */
static const double LONGEST_WAIT = 5;       /* for a writer that stalls, or never ends */
static const char ALL[] = "*";

enum {
    INODE_LIMIT = 2048,
    OPEN_FILE_LIMIT = 64,
    ARRIVALS = IN_CREATE | IN_MOVED_TO | IN_DELETE_SELF | IN_MOVE_SELF,
    ENDS_OF_WRITING = IN_CLOSE_WRITE | IN_DELETE | IN_MOVED_FROM,
    CHANGES = ARRIVALS | ENDS_OF_WRITING | IN_MODIFY | IN_ATTRIB,
};

/* What editors and copiers leave beside the real file. Vim probes a folder with 4913. */
static bool is_temporary(const char *name)
{
    static const char *const patterns[] = {".*",    "#*#",    "*~",         "*.sw?", "*.bak",
                                           "*.tmp", "*.part", "*.filepart", "*.log", "4913"};
    for (int i = 0; i < COUNT(patterns); i++)
        if (!fnmatch(patterns[i], name, 0))
            return true;
    return false;
}

static void schedule_report(struct file_watch *watch)
{
    double now = clock_monotonic();
    if (!watch->deadline)
        watch->deadline = now + LONGEST_WAIT;
    double quiet_at = watch->open_files.count ? INFINITY : now + DEBOUNCE_SECONDS;
    timer_set(&watch->debounce, fmin(quiet_at, watch->deadline));
}

static void track_writing(struct strings *open_files, const struct inotify_event *event)
{
    AUTO_FREE char *file = xasprintf("%d/%s", event->wd, event->name);
    int index = strings_index(open_files, file);
    if (index < 0 && event->mask & IN_MODIFY && open_files->count < OPEN_FILE_LIMIT)
        strings_add(open_files, file);
    if (index >= 0 && event->mask & ENDS_OF_WRITING) {
        free(open_files->items[index]);
        open_files->items[index] = open_files->items[--open_files->count];
    }
}

/* An event with no name is about the inode itself, or says that the queue overflowed. */
static int on_event(sd_event_source *source, const struct inotify_event *event, void *context)
{
    struct file_watch *watch = context;
    const struct inode_watch *inode = watch->inodes;
    while (inode->source != source)
        inode++;
    if (!event->len || strings_index(&inode->names, event->name) >= 0)
        watch->has_path_changed = true;
    else if (strings_index(&inode->names, ALL) < 0 || is_temporary(event->name) ||
             (!watch->is_recursive && event->mask & IN_MODIFY))
        return 0;
    if (event->len)
        track_writing(&watch->open_files, event);
    schedule_report(watch);
    return 0;
}

static struct inode_watch *watch_inode(struct file_watch *watch, const char *path, uint32_t events)
{
    struct stat status;
    if (stat(path, &status) < 0)
        return NULL;
    for (int i = 0; i < watch->inode_count; i++) {
        struct inode_watch *inode = &watch->inodes[i];
        if (inode->inode == status.st_ino && inode->device == status.st_dev &&
            inode->events == events)
            return inode;
    }
    sd_event_source *source = NULL;
    const char *cause = "there are too many subfolders";
    if (watch->inode_count < INODE_LIMIT) {
        int failure = -sd_event_add_inotify(watch->loop, &source, path, events | IN_EXCL_UNLINK,
                                            on_event, watch);
        if (failure == ENOENT || failure == EACCES)
            return NULL;
        cause = failure == ENOSPC || failure == EMFILE
                    ? "a limit in /proc/sys/fs/inotify is reached"
                    : strerror(failure);
    }
    if (!source) {
        log_warning("cannot watch %s for edits: %s; %s",
                    watch->inode_count < INODE_LIMIT ? path : "every folder", cause, watch->advice);
        return NULL;
    }
    struct inode_watch *inode = APPEND(watch->inodes, watch->inode_count);
    *inode = (struct inode_watch){source, status.st_dev, status.st_ino, .events = events};
    return inode;
}

/* Returns false if it was watched already, which is what ends a cycle of links. */
static bool add_entry(struct file_watch *watch, const char *folder, const char *name,
                      uint32_t events)
{
    struct inode_watch *inode = watch_inode(watch, folder, events);
    if (!inode || strings_index(&inode->names, name) >= 0)
        return false;
    strings_add(&inode->names, name);
    return true;
}

/* Watches the path's entry in its folder, and those of links and missing folders on the way to it.
 * With no events, the path is such a step on the way. */
static void add_path(struct file_watch *watch, const char *given, uint32_t events)
{
    AUTO_FREE char *path = xstrdup(given);
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/';)
        path[--length] = '\0';
    AUTO_FREE char *parent = path_parent(path);
    if (!strcmp(parent, path))
        return;
    add_path(watch, parent, 0);
    char target[PATH_MAX] = "";
    bool is_link = readlink(path, target, sizeof target - 1) > 0;
    if (!events && !is_link && access(path, F_OK) == 0)
        return;
    if (add_entry(watch, parent, basename(path), events ? events : ARRIVALS) && is_link) {
        AUTO_FREE char *beside = xasprintf("%s/%s", parent, target);
        add_path(watch, *target == '/' ? target : beside, events);
    }
}

/* Of a folder or a file. A file's own inode also reports writes through its other hard links. */
static void add_contents(struct file_watch *watch, const char *path)
{
    bool is_new = add_entry(watch, path, ALL, CHANGES);
    DIR *listing = is_new && watch->is_recursive ? opendir(path) : NULL;
    if (!listing)
        return;
    for (struct dirent *item; (item = readdir(listing));) {
        if (item->d_type == DT_REG || is_temporary(item->d_name))
            continue;
        AUTO_FREE char *child = xasprintf("%s/%s", path, item->d_name);
        if (item->d_type == DT_LNK)
            add_path(watch, child, CHANGES);
        add_contents(watch, child);
    }
    closedir(listing);
}

static void free_inodes(struct inode_watch *inodes, int count)
{
    for (int i = 0; i < count; i++) {
        sd_event_source_disable_unref(inodes[i].source);
        strings_finish(&inodes[i].names);
    }
    free(inodes);
}

/* The old sources go last, so that an inode that stays is watched throughout. */
static void renew(struct file_watch *watch)
{
    struct inode_watch *old = watch->inodes;
    int old_count = watch->inode_count;
    watch->inodes = NULL;
    watch->inode_count = 0;
    for (int i = 0; i < watch->paths.count; i++) {
        add_path(watch, watch->paths.items[i], watch->is_recursive ? ARRIVALS : CHANGES);
        add_contents(watch, watch->paths.items[i]);
    }
    free_inodes(old, old_count);
}

static void report(void *context)
{
    struct file_watch *watch = context;
    watch->deadline = 0;
    strings_finish(&watch->open_files);
    renew(watch);
    watch->changed(watch->context);
    watch->has_path_changed = false;
}

void file_watch_set(struct file_watch *watch, sd_event *loop, const struct strings *paths)
{
    if (!watch->loop)
        timer_init(&watch->debounce, loop, PRIORITY_CLIENT, report, watch);
    watch->loop = loop;
    /* sd-event holds a descriptor for each new source until the loop's next turn. */
    struct rlimit descriptors;
    if (watch->is_recursive && getrlimit(RLIMIT_NOFILE, &descriptors) == 0) {
        descriptors.rlim_cur =
            MAX(descriptors.rlim_cur, MIN(descriptors.rlim_max, 2UL * INODE_LIMIT));
        setrlimit(RLIMIT_NOFILE, &descriptors);
    }
    strings_copy(&watch->paths, paths);
    renew(watch);
}

/* sd-event delivers one event at a time, so one that matters may wait behind one that does not. */
bool file_watch_is_pending(struct file_watch *watch)
{
    for (int i = 0; !watch->deadline && i < watch->inode_count; i++)
        if (sd_event_source_get_pending(watch->inodes[i].source) > 0)
            schedule_report(watch);
    return watch->deadline > 0;
}

void file_watch_finish(struct file_watch *watch)
{
    free_inodes(watch->inodes, watch->inode_count);
    timer_finish(&watch->debounce);
    strings_finish(&watch->open_files);
    strings_finish(&watch->paths);
}
