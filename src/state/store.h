/* A file in the state folder. To spare the SD card it is written only when its text would change:
 * at once for a first change, and then no more often than every few seconds. */
#pragma once

#include "state/state.h"
#include "state/write_job.h"
#include "system/timer.h"

/* Returns the present state as text, to be freed. */
typedef char *store_source(void *context);
/* Takes in the file's text, unless that is damaged or newer. */
typedef enum state_verdict store_decoder(void *target, const char *text);
/* `failure` is NULL if the file is safely written, or if nothing is kept. */
typedef void store_listener(void *context, const char *failure);

struct store {
    char *path; /* NULL if nothing is kept */
    store_source *source;
    void *context;
    char *saved; /* what the file holds, or will when the job is done; NULL if that is unknown */
    struct write_job *job;
    bool is_touched;
    store_listener *waiting; /* for the file to be written; may be NULL */
    struct error failure;    /* why the last write failed, or "" */
    struct error warning;    /* why the file must not be replaced, or "" */
    double quiet_until;
    struct timer timer;
};

/* $STATE_DIRECTORY, or this user's XDG state folder, or NULL. The caller frees it. */
char *store_default_folder(void);

/* With a NULL folder, nothing is kept. */
void store_init(struct store *store, sd_event *loop, const char *folder, const char *name,
                store_source *source, void *context);
/* A file whose content cannot be used is set aside, and one that cannot be read is left alone.
 * Having no file means the same as having one with the `empty` text. */
void store_load(struct store *store, const char *empty, store_decoder *decode, void *target);
/* Why nothing is being saved, or NULL. That ends once the file which was left alone is gone. */
const char *store_warning(struct store *store);
/* The state may have changed. */
void store_touch(struct store *store);
/* Writes it without delay, and then calls the listener from the loop, with the store's context. */
void store_write_now(struct store *store, store_listener *listener);
/* Writes what is outstanding, and waits for that. */
void store_finish(struct store *store);
