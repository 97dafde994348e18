/* Says when files in some folders, or below them, have changed and come to rest. The folders need
 * not exist, and may be replaced. */
#pragma once

#include "base/names.h"
#include "system/timer.h"

struct watched_folder {
    int descriptor;
    char *only; /* the one name in it that matters, or NULL for all */
};

struct folder_watch {
    struct strings roots;
    void (*changed)(void *context);
    void *context;

    int fd;
    sd_event_source *source;
    struct watched_folder *folders; /* in order of descriptor */
    int folder_count;
    struct strings unfinished; /* files that have been written to and not yet closed */
    double overdue_at;         /* when to stop waiting for rest; INFINITY if nothing has changed */
    struct timer rest;
};

/* A failure is only a warning in the journal, since `reload` still works. */
void folder_watch_init(struct folder_watch *watch, sd_event *loop, const struct strings *roots,
                       void (*changed)(void *context), void *context);
void folder_watch_finish(struct folder_watch *watch);
/* Whether something has changed and has yet to come to rest. */
bool folder_watch_is_unsettled(const struct folder_watch *watch);
