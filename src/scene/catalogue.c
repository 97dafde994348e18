#include "scene/catalogue.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/memory.h"
#include "scene/fingerprint.h"

struct candidate {
    char *name, *path;
    int rank; /* of its folder */
};

struct candidates {
    struct candidate *items;
    int count;
};

static void collect(struct candidates *found, const char *folder, int rank)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        if (errno != ENOENT)
            log_warning("cannot read the scene folder %s: %s", folder, strerror(errno));
        return;
    }
    for (struct dirent *item; (item = readdir(listing));) {
        AUTO_FREE char *path = xasprintf("%s/%s", folder, item->d_name);
        if (item->d_name[0] != '.' && scene_exists_at(path))
            *APPEND(found->items, found->count) =
                (struct candidate){scene_name_of(path), xstrdup(path), rank};
    }
    closedir(listing);
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left;
    const struct candidate *b = right;
    int order = name_compare(a->name, b->name);
    if (!order)
        order = a->rank - b->rank;
    return order ? order : strcmp(a->path, b->path);
}

static void add_entry(struct catalogue *catalogue, const struct candidate *candidate,
                      const struct folders *folders)
{
    struct error error;
    struct catalogue_entry *entry = APPEND(catalogue->entries, catalogue->count);
    entry->name = xstrdup(candidate->name);
    entry->scene = scene_load(candidate->path, folders, &error);
    entry->error = entry->scene ? NULL : xstrdup(error.text);
    if (!entry->scene)
        entry->fingerprint = fingerprint_of_failure(candidate->path, error.text);
}

void catalogue_scan(struct catalogue *catalogue, const struct folders *folders)
{
    struct candidates found = {0};
    for (int i = 0; i < folders->scenes.count; i++)
        collect(&found, folders->scenes.items[i], i);
    if (found.count)
        qsort(found.items, found.count, sizeof *found.items, compare_candidates);

    *catalogue = (struct catalogue){0};
    for (int i = 0; i < found.count; i++) {
        const struct candidate *candidate = &found.items[i];
        if (i == 0 || !name_equal(candidate->name, candidate[-1].name))
            add_entry(catalogue, candidate, folders);
        else if (candidate->rank == candidate[-1].rank)
            log_warning("%s is hidden by %s, which has the same name; rename one", candidate->path,
                        candidate[-1].path);
    }
    for (int i = 0; i < found.count; i++) {
        free(found.items[i].name);
        free(found.items[i].path);
    }
    free(found.items);
}

void catalogue_scan_fingerprinted(struct catalogue *catalogue, const struct folders *folders)
{
    catalogue_scan(catalogue, folders);
    for (int i = 0; i < catalogue->count; i++)
        if (catalogue->entries[i].scene)
            catalogue->entries[i].fingerprint = fingerprint_of_scene(catalogue->entries[i].scene);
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

struct catalogue_entry *catalogue_entry_named(const struct catalogue *catalogue, const char *name)
{
    int index = names_index(NAMES(catalogue->entries, catalogue->count), name);
    return index < 0 ? NULL : &catalogue->entries[index];
}

struct catalogue_entry *catalogue_find(const struct catalogue *catalogue, const char *name,
                                       struct error *error)
{
    int index = names_find(NAMES(catalogue->entries, catalogue->count), name, "scene", error);
    return index < 0 ? NULL : &catalogue->entries[index];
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
