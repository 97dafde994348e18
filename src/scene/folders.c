#include "scene/folders.h"

#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "system/paths.h"

bool folders_add_given(struct strings *extra, const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) < 0 || !S_ISDIR(status.st_mode))
        return fail(error, "'%s' is not a folder", path);
    strings_add(extra, path);
    return true;
}

void folders_init(struct folders *folders, const struct strings *extra)
{
    *folders = (struct folders){.data = path_data_folder()};
    strings_copy(&folders->scenes, extra);
    strings_add(&folders->scenes, USER_SCENES_PATH);
    AUTO_FREE char *built_in = xasprintf("%s/scenes", folders->data);
    strings_add(&folders->scenes, built_in);
}

void folders_copy(struct folders *to, const struct folders *from)
{
    *to = (struct folders){.data = xstrdup(from->data),
                           .sent = staging_ref(from->sent),
                           .has_added = from->has_added,
                           .observer = from->observer};
    strings_copy(&to->scenes, &from->scenes);
}

void folders_finish(struct folders *folders)
{
    strings_finish(&folders->scenes);
    free(folders->data);
    folders->data = NULL;
    folders_release_sent(folders);
}

void folders_release_sent(struct folders *folders)
{
    staging_unref(folders->sent);
    folders->sent = NULL;
}

const char *const origin_names[] = {
    [ORIGIN_FOLDER] = "folder", [ORIGIN_BUILT_IN] = "built-in", [ORIGIN_ADDED] = "added"};

void folders_set_added(struct folders *folders, const char *path)
{
    struct strings *list = &folders->scenes;
    AUTO_FREE char *built_in = list->items[--list->count];
    if (folders->has_added)
        free(list->items[--list->count]);
    if (path)
        strings_add(list, path);
    strings_add(list, built_in);
    folders->has_added = path;
}

const char *folders_added(const struct folders *folders)
{
    return folders->has_added ? folders->scenes.items[folders->scenes.count - 2] : NULL;
}

static bool is_inside(const char *real_path, const char *folder, const char *subfolder)
{
    AUTO_FREE char *joined = xasprintf("%s/%s", folder, subfolder);
    AUTO_FREE char *root = realpath(joined, NULL);
    if (!root)
        return false;
    size_t length = strcmp(root, "/") ? strlen(root) : 0;
    return !strncmp(real_path, root, length) && real_path[length] == '/';
}

/* The staging folder that holds the path, or NULL. */
static char *staging_around(const char *path)
{
    int length = (int)staging_prefix_length(path);
    return length ? xasprintf("%.*s", length, path) : NULL;
}

static bool is_allowed(const struct folders *folders, const char *home, const char *real_path)
{
    for (int i = 0; i < folders->scenes.count; i++)
        if (is_inside(real_path, folders->scenes.items[i], ""))
            return true;
    AUTO_FREE char *staging = staging_around(home);
    return is_inside(real_path, staging ? staging : home, "") ||
           is_inside(real_path, folders->data, "lib") ||
           is_inside(real_path, folders->data, "textures");
}

static char *existing_file(const char *folder, const char *name)
{
    AUTO_FREE char *joined = xasprintf("%s/%s", folder, name);
    struct stat status;
    return stat(joined, &status) == 0 && S_ISREG(status.st_mode) ? realpath(joined, NULL) : NULL;
}

/* ".." needs no folder to step back from. Among files that were sent, no name leads out. */
static char *path_beside(const char *from, const char *name)
{
    AUTO_FREE char *beside = path_parent(from);
    AUTO_FREE char *staging = staging_around(beside);
    AUTO_FREE char *real = staging ? NULL : realpath(beside, NULL);
    AUTO_FREE char *plain =
        path_resolve(real ? real : beside + (staging ? strlen(staging) : 0), name);
    return xasprintf("%s%s", staging ? staging : "", plain);
}

static char *path_within(const char *folder, const char *name)
{
    AUTO_FREE char *real = realpath(folder, NULL);
    return path_resolve(real ? real : folder, name + strspn(name, "/"));
}

/* A scene must not learn whether a file exists elsewhere, so such a file counts as missing. A link
 * that leads out of an allowed folder is found, for its owner to be told. */
static char *visible_file(const struct folders *folders, const char *home, char *path)
{
    char *real = existing_file("", path);
    if (real && !is_allowed(folders, home, real) && !is_allowed(folders, home, path)) {
        free(real);
        real = NULL;
    }
    free(path);
    return real;
}

/* A file that was sent from a scene folder stands for the one that is there. Otherwise a shader
 * that reaches it in both ways would include it twice. */
static char *prefer_sent(const char *home, char *path)
{
    AUTO_FREE char *staging = staging_around(home);
    char *sent = staging && path ? existing_file(staging, path) : NULL;
    if (sent)
        free(path);
    return sent ? sent : path;
}

static char *search(const struct folders *folders, const char *home, struct lookup *lookup)
{
    char *path = visible_file(folders, home, path_beside(lookup->from, lookup->name));
    lookup->is_beside = path;
    for (int i = 0; !path && i < folders->scenes.count; i++)
        path = visible_file(folders, home, path_within(folders->scenes.items[i], lookup->name));
    return path ? path : visible_file(folders, home, path_within(folders->data, lookup->name));
}

static void report(const struct folders *folders, struct lookup *lookup, const char *path)
{
    lookup->path = path;
    if (folders->observer.observe)
        folders->observer.observe(folders->observer.context, lookup);
}

bool folders_have(const struct folders *folders, const char *home, const char *from,
                  const char *name)
{
    struct lookup lookup = {from, name, .is_read = false};
    AUTO_FREE char *path = search(folders, home, &lookup);
    report(folders, &lookup, path);
    return path;
}

char *folders_find(const struct folders *folders, const char *home, const char *from,
                   const char *name, struct error *error)
{
    struct lookup lookup = {from, name, .is_read = true};
    char *path = prefer_sent(home, search(folders, home, &lookup));
    bool ok = path && is_allowed(folders, home, path);
    report(folders, &lookup, ok ? path : NULL);
    if (ok)
        return path;
    AUTO_FREE char *beside = path_parent(from);
    AUTO_FREE char *meant = path_beside(from, name);
    if (path || !is_allowed(folders, home, meant))
        error_set(error, "'%s' is outside the scene folders; copy it into %s", name, home);
    else
        error_set(error, "cannot find '%s' in %s, the scene folders or %s", name, beside,
                  folders->data);
    free(path);
    return NULL;
}
