#include "daemon/edits.h"

#include "daemon/crash_note.h"

static bool is_unchanged(const struct catalogue_entry *entry, const struct catalogue *other)
{
    const struct catalogue_entry *twin = catalogue_entry_named(other, entry->name);
    return twin && twin->fingerprint == entry->fingerprint;
}

/* What has been learnt about a scene stays with it. Returns whether any is changed or gone. */
static bool carry_over(struct catalogue *fresh, struct catalogue *old, struct events *events)
{
    bool changed = false;
    for (int i = 0; i < fresh->count; i++) {
        fresh->entries[i].is_untried = !is_unchanged(&fresh->entries[i], old);
        changed |= fresh->entries[i].is_untried;
    }
    for (int i = 0; i < old->count; i++) {
        struct catalogue_entry *entry = &old->entries[i];
        if (is_unchanged(entry, fresh)) {
            struct catalogue_entry *twin = catalogue_entry_named(fresh, entry->name);
            struct catalogue_entry spare = *twin;
            *twin = *entry;
            *entry = spare;
            continue;
        }
        changed = true;
        if (entry->error)
            events_forget_error(events, entry->error);
    }
    return changed;
}

bool edits_rescan(struct director *director, const struct folders *folders)
{
    crash_note_set(
        NULL); /* what goes wrong in reading the files is not the showing scene's fault */
    struct catalogue *catalogue = director->catalogue;
    struct catalogue old = *catalogue;
    catalogue_scan_fingerprinted(catalogue, folders);
    bool changed = carry_over(catalogue, &old, director->events);
    catalogue_finish(&old);

    for (int i = 0; i < catalogue->count; i++) {
        struct catalogue_entry *entry = &catalogue->entries[i];
        if (entry->is_untried && !entry->scene) {
            entry->is_untried = false;
            events_error(director->events, entry->error);
        }
    }
    director->may_be_deleted |= changed;
    return changed;
}

static const struct catalogue_entry *untried(const struct catalogue *catalogue, const char *name)
{
    const struct catalogue_entry *entry = name ? catalogue_entry_named(catalogue, name) : NULL;
    return entry && entry->is_untried ? entry : NULL;
}

/* Returns whether it has begun a change. */
static bool follow_on_screen(struct director *director)
{
    const struct playback *current = director->show.current;
    const char *name = current->is_played ? NULL : current->scene->name;
    bool is_deleted =
        director->may_be_deleted && name && !catalogue_entry_named(director->catalogue, name);
    director->may_be_deleted = false;
    const struct catalogue_entry *returned = untried(director->catalogue, director->missed);
    const struct catalogue_entry *edited = untried(director->catalogue, name);
    if (returned)
        director_hold(director, returned->name, NO_CLIENT);
    else if (edited)
        director_show_edit(director, edited->scene);
    else if (is_deleted)
        director_refresh(director, NO_CLIENT);
    return returned || edited || is_deleted;
}

void edits_follow(struct director *director)
{
    const struct show *show = &director->show;
    if (!director->can_draw || !show->current || director_is_loading(director))
        return;
    if (follow_on_screen(director) || show->pending || show->previous)
        return;
    for (int i = 0; i < director->catalogue->count; i++) {
        if (director->catalogue->entries[i].is_untried) {
            director_audition(director, director->catalogue->entries[i].scene);
            return;
        }
    }
}
