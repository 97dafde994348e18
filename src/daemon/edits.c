#include "daemon/edits.h"

#include "base/log.h"
#include "daemon/change.h"
#include "daemon/choices.h"

/* Each audition holds up a frame to compile. More new scenes than this are a collection that has
 * been copied in, not somebody's work in progress. */
enum { AUDITION_LIMIT = 20 };

static bool is_unchanged(const struct catalogue_entry *entry, const struct catalogue *other)
{
    const struct catalogue_entry *twin = catalogue_entry_named(other, entry->name);
    return twin && twin->fingerprint == entry->fingerprint && name_equal(twin->name, entry->name);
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

void edits_skim(struct catalogue_entry *fresh, const struct catalogue *old)
{
    if (is_unchanged(fresh, old)) {
        scene_unref(fresh->scene);
        fresh->scene = NULL;
    }
}

static bool is_awaited(const struct director *director, const char *name)
{
    const struct playback *current = director->show.current;
    const struct playback *pending = director->show.pending;
    return (current && name_equal(current->scene->name, name)) ||
           (pending && name_equal(pending->scene->name, name)) ||
           (director->missed && name_equal(director->missed, name));
}

static void plan_auditions(struct director *director)
{
    struct catalogue *catalogue = director->catalogue;
    int count = 0;
    for (int i = 0; i < catalogue->count; i++) {
        struct catalogue_entry *entry = &catalogue->entries[i];
        if (entry->is_untried && !entry->scene) {
            entry->is_untried = false;
            events_error(director->events, entry->error);
        }
        count += entry->is_untried;
    }
    director->next_audition = 0;
    if (count <= AUDITION_LIMIT)
        return;
    log_info("%d scenes are new or changed; each is tried when it is first shown, or by "
             "'moonpane check'",
             count);
    for (int i = 0; i < catalogue->count; i++)
        catalogue->entries[i].is_untried &= is_awaited(director, catalogue->entries[i].name);
}

bool edits_adopt(struct director *director, struct catalogue fresh)
{
    struct catalogue old = *director->catalogue;
    *director->catalogue = fresh;
    bool changed = carry_over(director->catalogue, &old, director->events);
    catalogue_finish(&old);
    plan_auditions(director);
    director->may_be_deleted |= changed;
    return changed;
}

static void show_edit(struct director *director, struct scene *scene)
{
    change_begin(director, NO_CLIENT);
    director->change.is_edit = true;
    change_propose(director, scene);
}

/* Finds out whether a scene works, without showing it. */
static void audition(struct director *director, struct scene *scene)
{
    change_begin(director, NO_CLIENT);
    director->change.is_audition = true;
    change_propose(director, scene);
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
        show_edit(director, edited->scene);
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
    for (; director->next_audition < director->catalogue->count; director->next_audition++) {
        const struct catalogue_entry *entry =
            &director->catalogue->entries[director->next_audition];
        if (entry->is_untried) {
            audition(director, entry->scene);
            return;
        }
    }
}
