#include "state/quarantine.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "state/crash_note.h"
#include "state/stored_file.h"
#include "state/write_job.h"

/* A scene that had been shown for this long is probably not the cause. It is barred only by a
 * second crash within the probation. */
static const double TRUSTED_AFTER = 600;
static const double PROBATION = 86400;

struct crash {
    struct catalogue_entry *entry; /* NULL if its files have changed since */
    double date, seconds_shown;
};

void quarantine_suspect(const struct catalogue_entry *entry)
{
    if (!entry || entry->scene->is_built_in) {
        crash_note_set(NULL);
        return;
    }
    char line[CRASH_NOTE_SIZE];
    snprintf(line, sizeof line, "1 %016" PRIx64 " %" PRId64 " %" PRId64 " %s\n", entry->fingerprint,
             (int64_t)clock_wall(), (int64_t)entry->seconds_shown, entry->name);
    crash_note_set(line);
}

static struct crash read_crash(const char *line, const struct catalogue *catalogue)
{
    struct crash crash = {0};
    uint64_t fingerprint;
    int name_at = 0;
    if (sscanf(line, "1 %16" SCNx64 " %lf %lf%*1[ ]%n", &fingerprint, &crash.date,
               &crash.seconds_shown, &name_at) != 3 ||
        !name_at)
        return crash;
    struct catalogue_entry *entry = catalogue_entry_named(catalogue, line + name_at);
    crash.entry = entry && entry->fingerprint == fingerprint ? entry : NULL;
    return crash;
}

static bool condemns(const struct crash *crashes, int index)
{
    const struct crash *crash = &crashes[index];
    for (int i = 0; i < index; i++)
        if (crashes[i].entry == crash->entry && fabs(crash->date - crashes[i].date) < PROBATION)
            return true;
    return crash->seconds_shown < TRUSTED_AFTER;
}

static void bar(struct catalogue_entry *entry, struct strings *verdicts)
{
    free(entry->error);
    entry->error = xasprintf("%s: skipped, because moonpane crashed or hung while running it; "
                             "mend it and save it, or touch the file to try it again",
                             entry->scene->path);
    scene_unref(entry->scene);
    entry->scene = NULL;
    strings_add(verdicts, entry->error);
}

char *quarantine_judge(const char *record, struct catalogue *catalogue, struct strings *verdicts)
{
    struct buffer kept = {0};
    AUTO_FREE struct crash *crashes = NULL;
    int count = 0;
    AUTO_FREE char *copy = xstrdup(record);
    for (char *rest = copy, *line; (line = strsep(&rest, "\n"));) {
        struct crash crash = read_crash(line, catalogue);
        if (!crash.entry || !crash.entry->scene)
            continue;
        buffer_printf(&kept, "%s\n", line);
        *APPEND(crashes, count) = crash;
        if (condemns(crashes, count - 1))
            bar(crash.entry, verdicts);
    }
    return kept.data ? kept.data : xstrdup("");
}

static void review(const char *path, struct catalogue *catalogue, struct events *events)
{
    struct error error;
    AUTO_FREE char *record = NULL;
    if (!stored_file_read(path, &record, &error)) {
        error_append(&error, ". It is left as it is, so no scene is skipped for an earlier crash; "
                             "mend that and restart moonpane, or remove the file");
        events_error(events, error.text);
    }
    if (!record)
        return;
    struct strings verdicts = {0};
    AUTO_FREE char *kept = quarantine_judge(record, catalogue, &verdicts);
    for (int i = 0; i < verdicts.count; i++)
        events_error(events, verdicts.items[i]);
    strings_finish(&verdicts);
    if (!*kept)
        unlink(path);
    else if (strcmp(kept, record) != 0 && !write_job_finish(write_job_start(path, kept), &error))
        log_warning("%s", error.text);
}

void quarantine_start(const char *state_folder, struct catalogue *catalogue, struct events *events)
{
    if (!state_folder)
        return;
    AUTO_FREE char *path = xasprintf("%s/crashes", state_folder);
    review(path, catalogue, events);
    crash_note_arm(path);
}
