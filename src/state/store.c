#include "state/store.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "state/stored_file.h"

static const double QUIET_SECONDS = 3;
static const double RETRY_SECONDS = 60;
static const double POLL_SECONDS = 0.1;
static const double AWAITED_POLL_SECONDS = 0.01;

char *store_default_folder(void)
{
    static const struct {
        const char *variable, *suffix;
    } places[] = {
        {"STATE_DIRECTORY", ""},
        {"XDG_STATE_HOME", "/moonpane"},
        {"HOME", "/.local/state/moonpane"},
    };
    for (int i = 0; i < COUNT(places); i++) {
        const char *base = getenv(places[i].variable);
        if (base && *base == '/')
            return xasprintf("%s%s", base, places[i].suffix);
    }
    log_warning("choices will not be kept, as there is no $HOME; name a folder with --state-dir");
    return NULL;
}

const char *store_warning(struct store *store)
{
    if (*store->warning.text && access(store->path, F_OK) < 0 && errno == ENOENT) {
        *store->warning.text = '\0';
        store_touch(store);
    }
    return *store->warning.text ? store->warning.text : NULL;
}

static void start_writing(struct store *store)
{
    bool is_left_alone = store_warning(store);
    store->is_touched = false;
    if (is_left_alone || !store->path)
        return;
    AUTO_FREE char *text = store->source(store->context);
    if (store->saved && !strcmp(text, store->saved))
        return;
    replace_string(&store->saved, text);
    store->job = write_job_start(store->path, text);
    store->quiet_until = clock_monotonic() + QUIET_SECONDS;
}

static void finish_writing(struct store *store)
{
    struct error error = {""};
    bool ok = write_job_finish(store->job, &error);
    store->job = NULL;
    if (!ok && !*store->failure.text)
        log_warning("%s. Choices will be lost at the next start; make room, make it writable, or "
                    "name another --state-dir",
                    error.text);
    if (ok && *store->failure.text)
        log_info("choices are being saved again");
    if (!ok)
        replace_string(&store->saved, NULL);
    store->failure = error;
}

static void set_timer(struct store *store)
{
    if (store->job)
        timer_set(&store->timer,
                  clock_monotonic() + (store->waiting ? AWAITED_POLL_SECONDS : POLL_SECONDS));
    else if (store->waiting)
        timer_set(&store->timer, 0);
    else if (store->is_touched)
        timer_set(&store->timer, store->quiet_until);
    else if (*store->failure.text)
        timer_set(&store->timer, clock_monotonic() + RETRY_SECONDS);
}

static void on_timer(void *context)
{
    struct store *store = context;
    if (!store->job)
        start_writing(store);
    else if (write_job_is_done(store->job))
        finish_writing(store);
    store_listener *listener = store->job || store->is_touched ? NULL : store->waiting;
    if (listener) {
        const char *failure = *store->warning.text ? store->warning.text : store->failure.text;
        store->waiting = NULL;
        listener(store->context, *failure ? failure : NULL);
    }
    set_timer(store);
}

void store_init(struct store *store, sd_event *loop, const char *folder, const char *name,
                store_source *source, void *context)
{
    *store = (struct store){.path = folder ? xasprintf("%s/%s", folder, name) : NULL,
                            .source = source,
                            .context = context};
    timer_init(&store->timer, loop, PRIORITY_CLIENT, on_timer, store);
}

/* The cause is in store->warning. */
static void leave_alone(struct store *store)
{
    error_append(&store->warning,
                 ". It is left as it is, so its choices do not apply and new ones are not saved; "
                 "mend that and restart moonpane, or remove the file to start afresh");
    log_warning("%s", store->warning.text);
}

static void set_aside(struct store *store, enum state_verdict verdict)
{
    const char *path = store->path;
    const char *fault = verdict == STATE_NEWER ? "is from a newer moonpane" : "is damaged";
    AUTO_FREE char *aside = xasprintf("%s.%s", path, verdict == STATE_NEWER ? "newer" : "damaged");
    if (rename(path, aside) == 0) {
        log_warning("%s %s, so it is set aside as %s; starting without its choices", path, fault,
                    aside);
        return;
    }
    error_set(&store->warning, "%s %s, and cannot be set aside as %s: %s", path, fault, aside,
              strerror(errno));
    leave_alone(store);
}

void store_load(struct store *store, const char *empty, store_decoder *decode, void *target)
{
    store->saved = xstrdup(empty);
    AUTO_FREE char *text = NULL;
    struct error cause;
    if (store->path && !stored_file_read(store->path, &text, &cause)) {
        store->warning = cause;
        leave_alone(store);
    }
    if (!text)
        return;
    enum state_verdict verdict = decode(target, text);
    if (verdict == STATE_GOOD)
        replace_string(&store->saved, text);
    else
        set_aside(store, verdict);
    store_touch(store); /* what an edit has overruled must not come back when it is undone */
}

void store_touch(struct store *store)
{
    store->is_touched = store->path;
    if (!store->job)
        set_timer(store);
}

void store_write_now(struct store *store, store_listener *listener)
{
    store->waiting = listener;
    store->is_touched = true;
    set_timer(store);
}

void store_finish(struct store *store)
{
    if (store->job)
        finish_writing(store);
    if (store->is_touched || *store->failure.text)
        start_writing(store);
    if (store->job)
        finish_writing(store);
    timer_finish(&store->timer);
    free(store->saved);
    free(store->path);
}
