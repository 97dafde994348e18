#include "scene/catalogue.h"

#include <string.h>

#include "base/memory.h"

void catalogue_finish(struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++) {
        scene_unref(catalogue->entries[i].scene);
        free(catalogue->entries[i].name);
        free(catalogue->entries[i].error);
    }
    free(catalogue->entries);
    *catalogue = (struct catalogue){0};
}

static int compare_with_entry(const void *name, const void *entry)
{
    return name_compare(name, ((const struct catalogue_entry *)entry)->name);
}

static struct catalogue_entry *entry_shown_as(const struct catalogue *catalogue, const char *name)
{
    for (int i = 0; strchr(name, '?') && i < catalogue->count; i++)
        if (name_is_shown_as(catalogue->entries[i].name, name))
            return &catalogue->entries[i];
    return NULL;
}

struct catalogue_entry *catalogue_entry_named(const struct catalogue *catalogue, const char *name)
{
    if (!catalogue->count)
        return NULL;
    struct catalogue_entry *entry = bsearch(name, catalogue->entries, catalogue->count,
                                            sizeof *catalogue->entries, compare_with_entry);
    return entry ? entry : entry_shown_as(catalogue, name);
}

struct catalogue_entry *catalogue_find(const struct catalogue *catalogue, const char *name,
                                       struct error *error)
{
    struct catalogue_entry *entry = catalogue_entry_named(catalogue, name);
    if (!entry)
        names_explain_unknown(NAMES(catalogue->entries, catalogue->count), name, "scene", error);
    return entry;
}

struct scene *catalogue_scene(const struct catalogue *catalogue, const char *name,
                              struct error *error)
{
    const struct catalogue_entry *entry = catalogue_find(catalogue, name, error);
    if (entry && !entry->scene)
        error_set(error, "%s", entry->error);
    return entry ? entry->scene : NULL;
}
