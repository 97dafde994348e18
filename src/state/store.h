/* The state file. To spare the SD card it is written only when its text would change: at once for
 * a first change, and then no more often than every few seconds. */
#pragma once

#include "state/state.h"
#include "state/write_job.h"
#include "system/timer.h"

/* Returns the present state as text, to be freed. */
typedef char *store_source(void *context);

struct store {
    char *path; /* NULL if nothing is kept */
    store_source *source;
    void *context;
    char *saved; /* what the file holds, or will when the job is done; NULL if that is unknown */
    struct write_job *job;
    bool is_touched, is_failing;
    struct error warning; /* why the file must not be replaced, or "" */
    double quiet_until;
    struct timer timer;
};

/* $STATE_DIRECTORY, or this user's XDG state folder, or NULL. The caller frees it. */
char *store_default_folder(void);

/* With a NULL folder, nothing is kept. */
void store_init(struct store *store, sd_event *loop, const char *folder, store_source *source,
                void *context);
/* A file whose content cannot be used is set aside, and one that cannot be read is left alone. The
 * state is then empty. */
void store_load(struct store *store, struct state *state, const struct configured *configured);
/* Why nothing is being saved, or NULL. That ends once the file which was left alone is gone. */
const char *store_warning(struct store *store);
/* The state may have changed. */
void store_touch(struct store *store);
/* Writes what is outstanding, and waits for that. */
void store_finish(struct store *store);
