#include "system/folder_watch.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "system/paths.h"

static const double REST_SECONDS = 0.2; /* one save is several events */
static const double LONGEST_WAIT = 5;   /* for a writer that stalls, or never ends */

enum {
    WATCH_LIMIT = 2048,
    UNFINISHED_LIMIT = 64,
    ARRIVALS = IN_CREATE | IN_MOVED_TO | IN_DELETE_SELF | IN_MOVE_SELF,
    ENDS_OF_WRITING = IN_CLOSE_WRITE | IN_DELETE | IN_MOVED_FROM,
    CHANGES = ARRIVALS | ENDS_OF_WRITING | IN_MODIFY | IN_ATTRIB,
};

/* What editors and copiers leave beside the real file. Vim probes a folder with 4913. */
static bool is_litter(const char *name)
{
    static const char *const patterns[] = {".*",    "#*#",    "*~",         "*.sw?", "*.bak",
                                           "*.tmp", "*.part", "*.filepart", "*.log", "4913"};
    for (int i = 0; i < COUNT(patterns); i++)
        if (!fnmatch(patterns[i], name, 0))
            return true;
    return false;
}

static void warn_unwatched(const char *what, const char *cause)
{
    log_warning("cannot watch %s for edits: %s; run 'moonpanectl reload' after each", what, cause);
}

static const char *explain(int failure)
{
    bool is_limit = failure == ENOSPC || failure == EMFILE;
    return is_limit ? "a limit in /proc/sys/fs/inotify is reached" : strerror(failure);
}

/* Where the first folder with this descriptor is, or would go. */
static int place_of(const struct folder_watch *watch, int descriptor)
{
    int low = 0;
    for (int high = watch->folder_count; low < high;) {
        int middle = (low + high) / 2;
        if (watch->folders[middle].descriptor < descriptor)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* With a NULL name, whether all of the folder is watched. */
static bool covers(const struct folder_watch *watch, int descriptor, const char *name)
{
    for (int i = place_of(watch, descriptor);
         i < watch->folder_count && watch->folders[i].descriptor == descriptor; i++) {
        const char *only = watch->folders[i].only;
        if (!only || (name && (!*name || !strcmp(name, only))))
            return true;
    }
    return false;
}

/* Returns whether that is new. */
static bool add_folder(struct folder_watch *watch, const char *path, const char *only,
                       uint32_t events)
{
    if (watch->folder_count == WATCH_LIMIT) {
        warn_unwatched("all the scene folders", "they have too many subfolders");
        return false;
    }
    int descriptor =
        inotify_add_watch(watch->fd, path, events | IN_ONLYDIR | IN_MASK_ADD | IN_EXCL_UNLINK);
    if (descriptor < 0 && errno != ENOENT && errno != ENOTDIR && errno != EACCES)
        warn_unwatched(path, explain(errno));
    if (descriptor < 0 || covers(watch, descriptor, only))
        return false;
    int index = place_of(watch, descriptor);
    const struct watched_folder *last = APPEND(watch->folders, watch->folder_count);
    struct watched_folder *folder = &watch->folders[index];
    memmove(folder + 1, folder, (last - folder) * sizeof *folder);
    *folder = (struct watched_folder){descriptor, only ? xstrdup(only) : NULL};
    return true;
}

/* Watches one name in its folder, or the first step towards it from the nearest that exists. */
static void add_name(struct folder_watch *watch, const char *path, uint32_t events)
{
    AUTO_FREE char *parent = path_parent(path);
    if (access(parent, F_OK) < 0 && strcmp(parent, path) != 0)
        add_name(watch, parent, ARRIVALS);
    add_folder(watch, parent, basename(path), events);
}

static void add_tree(struct folder_watch *watch, const char *path)
{
    DIR *listing = add_folder(watch, path, NULL, CHANGES) ? opendir(path) : NULL;
    if (!listing)
        return;
    for (struct dirent *item; (item = readdir(listing));) {
        if (item->d_type == DT_REG || is_litter(item->d_name))
            continue;
        AUTO_FREE char *child = xasprintf("%s/%s", path, item->d_name);
        AUTO_FREE char *target = item->d_type == DT_LNK ? realpath(child, NULL) : NULL;
        if (target)
            add_name(watch, target, CHANGES);
        add_tree(watch, child);
    }
    closedir(listing);
}

/* Watches the folders that there are now. One that stays keeps its descriptor, and misses nothing.
 */
static void renew(struct folder_watch *watch)
{
    AUTO_FREE struct watched_folder *old = watch->folders;
    int old_count = watch->folder_count;
    watch->folders = NULL;
    watch->folder_count = 0;
    for (int i = 0; i < watch->roots.count; i++) {
        add_name(watch, watch->roots.items[i], ARRIVALS);
        add_tree(watch, watch->roots.items[i]);
    }
    for (int i = 0; i < old_count; i++) {
        if (!covers(watch, old[i].descriptor, ""))
            inotify_rm_watch(watch->fd, old[i].descriptor);
        free(old[i].only);
    }
}

static void on_rest(void *context)
{
    struct folder_watch *watch = context;
    watch->overdue_at = INFINITY;
    strings_finish(&watch->unfinished);
    renew(watch);
    watch->changed(watch->context);
}

static void track_writing(struct strings *unfinished, const struct inotify_event *event)
{
    AUTO_FREE char *file = xasprintf("%d/%s", event->wd, event->name);
    int index = names_index(NAMES(unfinished->items, unfinished->count), file);
    if (index < 0 && event->mask & IN_MODIFY && unfinished->count < UNFINISHED_LIMIT)
        strings_add(unfinished, file);
    if (index >= 0 && event->mask & ENDS_OF_WRITING) {
        free(unfinished->items[index]);
        unfinished->items[index] = unfinished->items[--unfinished->count];
    }
}

static bool matters(const struct folder_watch *watch, const struct inotify_event *event)
{
    const char *name = event->len ? event->name : "";
    if (covers(watch, event->wd, NULL))
        return !is_litter(name);
    return event->mask & IN_Q_OVERFLOW || covers(watch, event->wd, name);
}

static void take_event(struct folder_watch *watch, const struct inotify_event *event)
{
    if (!matters(watch, event))
        return;
    if (event->len)
        track_writing(&watch->unfinished, event);
    double now = clock_monotonic();
    watch->overdue_at = fmin(watch->overdue_at, now + LONGEST_WAIT);
    double rested_at = watch->unfinished.count ? INFINITY : now + REST_SECONDS;
    timer_set(&watch->rest, fmin(rested_at, watch->overdue_at));
}

static int on_events(sd_event_source *source, int fd, uint32_t events, void *context)
{
    _Alignas(struct inotify_event) char bytes[16 * (sizeof(struct inotify_event) + NAME_MAX + 1)];
    ssize_t length = read(fd, bytes, sizeof bytes);
    for (ssize_t at = 0; at < length;) {
        const struct inotify_event *event = (const void *)(bytes + at);
        take_event(context, event);
        at += (ssize_t)(sizeof *event + event->len);
    }
    return 0;
}

void folder_watch_init(struct folder_watch *watch, sd_event *loop, const struct strings *roots,
                       void (*changed)(void *context), void *context)
{
    *watch = (struct folder_watch){.changed = changed, .context = context, .overdue_at = INFINITY};
    strings_copy(&watch->roots, roots);
    for (int i = 0; i < watch->roots.count; i++) {
        char *root = watch->roots.items[i];
        for (size_t length = strlen(root); length > 1 && root[length - 1] == '/';)
            root[--length] = '\0';
    }
    timer_init(&watch->rest, loop, PRIORITY_CLIENT, on_rest, watch);
    watch->fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    int result = watch->fd < 0
                     ? -errno
                     : sd_event_add_io(loop, &watch->source, watch->fd, EPOLLIN, on_events, watch);
    if (result < 0)
        warn_unwatched("the scene folders", explain(-result));
    else
        renew(watch);
}

bool folder_watch_is_unsettled(const struct folder_watch *watch)
{
    return isfinite(watch->overdue_at);
}

void folder_watch_finish(struct folder_watch *watch)
{
    if (!watch->changed)
        return;
    sd_event_source_disable_unref(watch->source);
    if (watch->fd >= 0)
        close(watch->fd);
    timer_finish(&watch->rest);
    for (int i = 0; i < watch->folder_count; i++)
        free(watch->folders[i].only);
    free(watch->folders);
    strings_finish(&watch->unfinished);
    strings_finish(&watch->roots);
}
