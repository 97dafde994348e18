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
    if (is_left_alone)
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
    struct error error;
    bool ok = write_job_finish(store->job, &error);
    store->job = NULL;
    if (!ok && !store->is_failing)
        log_warning("%s. Choices will be lost at the next start; make room, make it writable, or "
                    "name another --state-dir",
                    error.text);
    if (ok && store->is_failing)
        log_info("choices are being saved again");
    if (!ok)
        replace_string(&store->saved, NULL);
    store->is_failing = !ok;
}

static void set_timer(struct store *store)
{
    if (store->job)
        timer_set(&store->timer, clock_monotonic() + POLL_SECONDS);
    else if (store->is_touched)
        timer_set(&store->timer, store->quiet_until);
    else if (store->is_failing)
        timer_set(&store->timer, clock_monotonic() + RETRY_SECONDS);
}

static void on_timer(void *context)
{
    struct store *store = context;
    if (!store->job)
        start_writing(store);
    else if (write_job_is_done(store->job))
        finish_writing(store);
    set_timer(store);
}

void store_init(struct store *store, sd_event *loop, const char *folder, store_source *source,
                void *context)
{
    *store = (struct store){.path = folder ? xasprintf("%s/state.json", folder) : NULL,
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
        log_warning("%s %s, so it is set aside as %s; starting from the configuration alone", path,
                    fault, aside);
        return;
    }
    error_set(&store->warning, "%s %s, and cannot be set aside as %s: %s", path, fault, aside,
              strerror(errno));
    leave_alone(store);
}

void store_load(struct store *store, struct state *state, const struct configured *configured)
{
    *state = (struct state){0};
    store->saved = state_encode(state, configured); /* no file means the same as this one */
    AUTO_FREE char *text = NULL;
    struct error cause;
    if (store->path && !stored_file_read(store->path, &text, &cause)) {
        store->warning = cause;
        leave_alone(store);
    }
    if (!text)
        return;
    enum state_verdict verdict = state_decode(state, text, configured);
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

void store_finish(struct store *store)
{
    if (store->job)
        finish_writing(store);
    if (store->is_touched || store->is_failing)
        start_writing(store);
    if (store->job)
        finish_writing(store);
    timer_finish(&store->timer);
    free(store->saved);
    free(store->path);
}
