#include "scene/catalogue.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "scene/scan.h"

static struct catalogue scan_all(const struct folders *folders,
                                 struct catalogue_entry *(*next)(struct scan *scan))
{
    struct scan scan;
    scan_begin(&scan, folders);
    while (next(&scan))
        continue;
    return scan_end(&scan);
}

void catalogue_scan(struct catalogue *catalogue, const struct folders *folders)
{
    *catalogue = scan_all(folders, scan_next);
}

void catalogue_scan_fingerprinted(struct catalogue *catalogue, const struct folders *folders)
{
    *catalogue = scan_all(folders, scan_next_fingerprinted);
}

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
        names_find(NAMES(catalogue->entries, catalogue->count), name, "scene", error);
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

struct scene *catalogue_open(const struct folders *folders, const char *name_or_path,
                             struct error *error)
{
    if (strchr(name_or_path, '/'))
        return scene_load(name_or_path, folders, error);

    struct catalogue catalogue;
    catalogue_scan(&catalogue, folders);
    struct scene *scene = catalogue_scene(&catalogue, name_or_path, error);
    if (scene)
        scene_ref(scene);
    else if (!catalogue_find(&catalogue, name_or_path, error) &&
             (access(name_or_path, F_OK) == 0 || scene_exists_at(name_or_path)))
        scene = scene_load(name_or_path, folders, error);
    catalogue_finish(&catalogue);
    return scene;
}
