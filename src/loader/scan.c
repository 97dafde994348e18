#include "loader/scan.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "loader/added.h"
#include "loader/fingerprint.h"
#include "loader/scene_file.h"
#include "scene/memory_limit.h"
#include "scene/packing.h"

/* Of a scene's limit, for the text of all the scenes together. A reload holds it twice. */
static const double TEXT_SHARE = 0.5;

enum { LARGE_TEXT = 256 << 10 };

struct candidate {
    char *name, *path;
    int rank;                          /* of its folder */
    const struct collected *collected; /* or NULL, if it is the whole file */
    char *error;                       /* or NULL, if it is worth loading */
    int prefix_length;                 /* as in struct scene */
};

struct unread_file {
    char *path;
    char *subfolder; /* its name, or NULL for a file in the scene folder itself */
    int rank;
};

/* Large texts get only half of the room, so that they cannot keep ordinary scenes out. */
static bool take_room(const struct scan *scan, double *taken, double bytes, const char *path,
                      struct error *error)
{
    if (!memory_fits(*taken + bytes, bytes > LARGE_TEXT ? scan->room / 2 : scan->room,
                     "with this file, the text in the scene folders",
                     "move some large files out of them", error))
        return fail(error, "%s: %s", path, error->text);
    *taken += bytes;
    return true;
}

static void add_whole_file(struct scan *scan, const char *path, int rank, const char *error)
{
    *APPEND(scan->candidates, scan->count) = (struct candidate){
        scene_name_of(path), xstrdup(path), rank, .error = error ? xstrdup(error) : NULL};
}

/* A file of several shaders is read once, and not again for each of them. */
static void add_candidates(struct scan *scan, const char *path, int rank, const char *text)
{
    struct error ignored; /* scene_load reports it later */
    struct collection collection = {0};
    bool has_several = text && text_ends_with(path, ".json") &&
                       collection_read(&collection, text, &ignored) && collection.count > 1;
    struct error error;
    if (!has_several ||
        !take_room(scan, &scan->collection_bytes, collection_bytes(&collection), path, &error)) {
        collection_finish(&collection);
        add_whole_file(scan, path, rank, has_several ? error.text : NULL);
        return;
    }
    *APPEND(scan->collections, scan->collection_count) = collection;
    for (int i = 0; i < collection.count; i++)
        *APPEND(scan->candidates, scan->count) =
            (struct candidate){scene_name_of_collected(path, &collection.items[i]), xstrdup(path),
                               rank, .collected = &collection.items[i]};
}

/* A subfolder may also hold a library or data, which has no main function. */
static bool is_whole_shader(const char *text)
{
    for (const char *at = text; (at = strstr(at, "main")); at++) {
        const char *end = at + strlen(text_starts_with(at, "mainImage") ? "mainImage" : "main");
        if (at > text && strchr(" \t\n", at[-1]) && end[strspn(end, " \t")] == '(')
            return true;
    }
    return false;
}

/* What has no text, such as a scene's own folder, is left for scene_load to judge. */
static void read_file(struct scan *scan, const struct unread_file *file)
{
    struct error ignored;
    AUTO_FREE char *text = scene_read_file(file->path, &ignored);
    if (file->subfolder && text && !is_whole_shader(text))
        return;
    int first = scan->count;
    add_candidates(scan, file->path, file->rank, text);
    for (int i = first; file->subfolder && i < scan->count; i++) {
        AUTO_FREE char *own = scan->candidates[i].name;
        scan->candidates[i].name = xasprintf("%s-%s", file->subfolder, own);
        scan->candidates[i].prefix_length = (int)strlen(file->subfolder) + 1;
    }
}

static void drop_unread_files(struct scan *scan, int count_to_keep)
{
    while (scan->unread_file_count > count_to_keep) {
        struct unread_file *file = &scan->unread_files[--scan->unread_file_count];
        free(file->path);
        free(file->subfolder);
    }
}

/* Windows hides the ending that Notepad adds, and does not mind letter case. */
static bool is_misnamed_manifest(const char *name)
{
    return !strcasecmp(name, MANIFEST_NAME) || !strcasecmp(name, MANIFEST_NAME ".txt");
}

/* In a subfolder that has no manifest, each shader is a scene, as in a collection. */
static void collect_subfolder(struct scan *scan, const char *folder, int rank)
{
    DIR *listing = opendir(folder);
    int count_before = scan->unread_file_count;
    for (struct dirent *item; listing && (item = readdir(listing));) {
        if (is_misnamed_manifest(item->d_name)) {
            log_warning("%s is not a scene until its %s is a file named " MANIFEST_NAME, folder,
                        item->d_name);
            drop_unread_files(scan, count_before);
            break;
        }
        AUTO_FREE char *path = xasprintf("%s/%s", folder, item->d_name);
        if (item->d_name[0] != '.' && scene_exists_at(path))
            *APPEND(scan->unread_files, scan->unread_file_count) =
                (struct unread_file){xstrdup(path), scene_name_of(folder), rank};
    }
    if (listing)
        closedir(listing);
}

static void collect(struct scan *scan, const char *folder, int rank)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        if (errno != ENOENT && (errno != ENOTDIR || rank != scan->added_rank))
            log_warning("cannot read the scene folder %s: %s", folder, strerror(errno));
        return;
    }
    for (struct dirent *item; (item = readdir(listing));) {
        AUTO_FREE char *path = xasprintf("%s/%s", folder, item->d_name);
        if (item->d_name[0] == '.')
            continue;
        if (rank == scan->added_rank && text_ends_with(path, REMOVAL_MARK))
            *APPEND(scan->catalogue.removed.items, scan->catalogue.removed.count) =
                scene_name_of(path);
        else if (!scene_exists_at(path))
            collect_subfolder(scan, path, rank);
        else if (text_ends_with(path, ".json"))
            *APPEND(scan->unread_files, scan->unread_file_count) =
                (struct unread_file){xstrdup(path), NULL, rank};
        else
            add_whole_file(scan, path, rank, NULL);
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

void scan_begin(struct scan *scan, const struct folders *folders)
{
    *scan = (struct scan){.folders = folders,
                          .added_rank = folders->has_added ? folders->scenes.count - 2 : -1,
                          .built_in_rank = folders->scenes.count - 1,
                          .room = TEXT_SHARE * memory_limit((struct memory_setting){0})};
    for (int i = 0; i < folders->scenes.count; i++)
        collect(scan, folders->scenes.items[i], i);
}

static const struct candidate *next_candidate(struct scan *scan)
{
    if (scan->unread_file_count) {
        read_file(scan, &scan->unread_files[scan->unread_file_count - 1]);
        drop_unread_files(scan, scan->unread_file_count - 1);
        return NULL;
    }
    if (scan->count && !scan->done)
        qsort(scan->candidates, scan->count, sizeof *scan->candidates, compare_candidates);
    while (scan->done < scan->count) {
        const struct candidate *candidate = &scan->candidates[scan->done++];
        if (candidate == scan->candidates || !name_equal(candidate->name, candidate[-1].name))
            return candidate;
        if (candidate->rank == candidate[-1].rank)
            log_warning("%s is hidden by %s, which has the same name; rename one", candidate->path,
                        candidate[-1].path);
    }
    return NULL;
}

static struct scene *load(struct scan *scan, const struct candidate *candidate, struct error *error)
{
    if (candidate->error) {
        error_set(error, "%s", candidate->error);
        return NULL;
    }
    struct scene *scene =
        candidate->collected
            ? scene_load_collected(candidate->path, candidate->collected, scan->folders, error)
            : scene_load(candidate->path, scan->folders, error);
    if (scene && candidate->prefix_length) {
        replace_string(&scene->name, candidate->name);
        scene->prefix_length = candidate->prefix_length;
    }
    if (!scene || scene->is_built_in ||
        take_room(scan, &scan->scene_bytes, scene_bytes(scene), candidate->path, error))
        return scene;
    scene_unref(scene);
    return NULL;
}

static enum origin origin_of(const struct scan *scan, int rank)
{
    if (rank == scan->added_rank)
        return ORIGIN_ADDED;
    return rank == scan->built_in_rank ? ORIGIN_BUILT_IN : ORIGIN_FOLDER;
}

struct catalogue_entry *scan_next(struct scan *scan)
{
    const struct candidate *candidate = next_candidate(scan);
    if (!candidate)
        return NULL;
    struct error error;
    struct catalogue_entry *entry = APPEND(scan->catalogue.entries, scan->catalogue.count);
    entry->name = xstrdup(candidate->name);
    entry->origin = origin_of(scan, candidate->rank);
    entry->scene = load(scan, candidate, &error);
    entry->error = entry->scene ? NULL : xstrdup(error.text);
    if (!entry->scene)
        entry->fingerprint = fingerprint_of_failure(candidate->path, error.text);
    return entry;
}

struct catalogue_entry *scan_next_fingerprinted(struct scan *scan)
{
    struct catalogue_entry *entry = scan_next(scan);
    if (entry && entry->scene)
        entry->fingerprint = fingerprint_of_scene(entry->scene);
    return entry;
}

struct catalogue scan_end(struct scan *scan)
{
    for (int i = 0; i < scan->count; i++) {
        free(scan->candidates[i].name);
        free(scan->candidates[i].path);
        free(scan->candidates[i].error);
    }
    free(scan->candidates);
    for (int i = 0; i < scan->collection_count; i++)
        collection_finish(&scan->collections[i]);
    free(scan->collections);
    drop_unread_files(scan, 0);
    free(scan->unread_files);
    trim_heap_after(scan->collection_bytes);
    struct catalogue catalogue = scan->catalogue;
    *scan = (struct scan){0};
    return catalogue;
}

static struct catalogue scan_all(const struct folders *folders,
                                 struct catalogue_entry *(*next)(struct scan *scan))
{
    struct scan scan;
    scan_begin(&scan, folders);
    while (!scan_is_done(&scan))
        next(&scan);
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
    else if (!catalogue_entry_named(&catalogue, name_or_path) &&
             scene_is_meant_as_path(name_or_path))
        scene = scene_load(name_or_path, folders, error);
    catalogue_finish(&catalogue);
    return scene;
}
