#include "loader/scan.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "glsl/source.h"
#include "glsl/tokens.h"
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

/* Large texts and subfolders get only half of the room, so that they cannot keep ordinary scenes
 * out. */
static bool take_room(const struct scan *scan, double *taken, double bytes, const char *path,
                      bool is_in_subfolder, struct error *error)
{
    double room = bytes > LARGE_TEXT || is_in_subfolder ? scan->room / 2 : scan->room;
    if (!memory_fits(*taken + bytes, room, "with this file, the text in the scene folders",
                     "move some large files out of them", error))
        return fail(error, "%s: %s", path, error->text);
    *taken += bytes;
    return true;
}

/* `collected` is as in struct candidate. */
static struct candidate *add_candidate(struct scan *scan, const struct unread_file *file,
                                       const struct collected *collected)
{
    AUTO_FREE char *own =
        collected ? scene_name_of_collected(file->path, collected) : scene_name_of(file->path);
    char *name = file->subfolder ? xasprintf("%s-%s", file->subfolder, own) : xstrdup(own);
    struct candidate *candidate = APPEND(scan->candidates, scan->count);
    *candidate = (struct candidate){name, xstrdup(file->path), file->rank, collected,
                                    .prefix_length = (int)(strlen(name) - strlen(own))};
    return candidate;
}

static bool has_main_function(const char *text)
{
    AUTO_FREE char *code = source_without_comments(text);
    struct tokens tokens;
    tokens_start(&tokens, code);
    for (struct token token; (token = tokens_next_code(&tokens)).length;)
        if (token_is(token, "void") && token_is_among(tokens_next_code(&tokens), "main mainImage"))
            return true;
    return false;
}

/* A subfolder may also hold libraries, and data of any size. A shader that cannot be read is left
 * for scene_load to explain. */
static bool is_meant_as_scene(const char *path, const char *text)
{
    if (text_ends_with(path, ".json"))
        return text && strstr(text, "\"renderpass\"");
    return !text || has_main_function(text);
}

/* A file of several shaders is read once, and not again for each of them. */
static void read_file(struct scan *scan, const struct unread_file *file)
{
    struct error error; /* scene_load reports those of reading later */
    AUTO_FREE char *text = scene_read_file(file->path, &error);
    if (file->subfolder && !is_meant_as_scene(file->path, text))
        return;
    struct collection collection = {0};
    bool has_several = text && text_ends_with(file->path, ".json") &&
                       collection_read(&collection, text, &error) && collection.count > 1;
    if (!has_several || !take_room(scan, &scan->collection_bytes, collection_bytes(&collection),
                                   file->path, file->subfolder, &error)) {
        collection_finish(&collection);
        add_candidate(scan, file, NULL)->error = has_several ? xstrdup(error.text) : NULL;
        return;
    }
    *APPEND(scan->collections, scan->collection_count) = collection;
    for (int i = 0; i < collection.count; i++)
        add_candidate(scan, file, &collection.items[i]);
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
            add_candidate(scan, &(struct unread_file){path, NULL, rank}, NULL);
    }
    closedir(listing);
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left;
    const struct candidate *b = right;
    int order = name_compare(a->name, b->name);
    if (!order) /* nobody chose the name of a subfolder's scene, so it hides no other */
        order = (a->prefix_length > 0) - (b->prefix_length > 0);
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
        take_room(scan, &scan->scene_bytes, scene_bytes(scene), candidate->path,
                  candidate->prefix_length, error))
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
    entry->is_in_subfolder = candidate->prefix_length;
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
