#include "player/edits.h"

#include "base/memory.h"

/* Trying a scene holds up a frame to compile it. More new scenes than this are a collection that
 * has been copied in, not somebody's work in progress. */
enum { UNTRIED_LIMIT = 20 };

static bool is_unchanged(const struct catalogue_entry *entry, const struct catalogue *other)
{
    const struct catalogue_entry *match = catalogue_entry_named(other, entry->name);
    return match && match->fingerprint == entry->fingerprint &&
           name_equal(match->name, entry->name);
}

/* An unchanged scene keeps its old entry, with any error. Returns whether any is changed or gone.
 */
static bool carry_over(struct catalogue *fresh, struct catalogue *old, struct actions *actions)
{
    bool changed = false;
    for (int i = 0; i < fresh->count; i++) {
        fresh->entries[i].is_untried = !is_unchanged(&fresh->entries[i], old);
        changed |= fresh->entries[i].is_untried;
    }
    for (int i = 0; i < old->count; i++) {
        struct catalogue_entry *entry = &old->entries[i];
        if (is_unchanged(entry, fresh)) {
            struct catalogue_entry *match = catalogue_entry_named(fresh, entry->name);
            struct catalogue_entry spare = *match;
            *match = *entry;
            *entry = spare;
            continue;
        }
        changed = true;
        if (entry->error)
            actions_add(actions, ACTION_RETRACT_ERROR, entry->error);
    }
    return changed;
}

void edits_drop_if_unchanged(struct catalogue_entry *fresh, const struct catalogue *old)
{
    if (is_unchanged(fresh, old)) {
        scene_unref(fresh->scene);
        fresh->scene = NULL;
    }
}

static void put_off_trial(struct catalogue_entry *entry, const struct strings *urgent)
{
    entry->is_untried &= names_index(NAMES(urgent->items, urgent->count), entry->name) >= 0;
}

/* A scene that cannot even be read needs no trying. Returns how many are left that do. */
static int report_unreadable(struct catalogue *catalogue, struct actions *actions)
{
    int untried = 0;
    for (int i = 0; i < catalogue->count; i++) {
        struct catalogue_entry *entry = &catalogue->entries[i];
        if (entry->is_untried && !entry->scene) {
            entry->is_untried = false;
            actions_add(actions, ACTION_REPORT_ERROR, entry->error);
        }
        untried += entry->is_untried;
    }
    return untried;
}

bool edits_adopt(struct catalogue *catalogue, struct catalogue fresh, const struct strings *urgent,
                 struct actions *actions)
{
    bool changed = carry_over(&fresh, catalogue, actions);
    catalogue_finish(catalogue);
    *catalogue = fresh;
    for (int i = 0; i < catalogue->count; i++)
        if (catalogue->entries[i].is_in_subfolder)
            put_off_trial(&catalogue->entries[i], urgent);
    int untried = report_unreadable(catalogue, actions);
    if (untried <= UNTRIED_LIMIT)
        return changed;

    AUTO_FREE char *notice = xasprintf("%d scenes are new or changed; each is tried when it is "
                                       "first shown, or by 'moonpane check'",
                                       untried);
    actions_add(actions, ACTION_LOG, notice);
    for (int i = 0; i < catalogue->count; i++)
        put_off_trial(&catalogue->entries[i], urgent);
    return changed;
}
