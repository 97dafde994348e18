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
    *to = (struct folders){
        .data = xstrdup(from->data), .sent = staging_ref(from->sent), .observer = from->observer};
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

/* Among files that were sent, no name leads out, and ".." needs no folder to step back from. */
static char *file_beside(const char *beside, const char *name)
{
    AUTO_FREE char *staging = staging_around(beside);
    if (!staging)
        return existing_file(*name == '/' ? "" : beside, name);
    AUTO_FREE char *plain = path_resolve(beside + strlen(staging), name);
    return existing_file(staging, plain);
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

static char *search(const struct folders *folders, struct lookup *lookup)
{
    AUTO_FREE char *beside = path_parent(lookup->from);
    char *path = file_beside(beside, lookup->name);
    lookup->is_beside = path;
    for (int i = 0; !path && i < folders->scenes.count; i++)
        path = existing_file(folders->scenes.items[i], lookup->name);
    return path ? path : existing_file(folders->data, lookup->name);
}

static void report(const struct folders *folders, struct lookup *lookup, const char *path)
{
    lookup->path = path;
    if (folders->observer.observe)
        folders->observer.observe(folders->observer.context, lookup);
}

bool folders_have(const struct folders *folders, const char *from, const char *name)
{
    struct lookup lookup = {from, name, .is_read = false};
    AUTO_FREE char *path = search(folders, &lookup);
    report(folders, &lookup, path);
    return path;
}

char *folders_find(const struct folders *folders, const char *home, const char *from,
                   const char *name, struct error *error)
{
    struct lookup lookup = {from, name, .is_read = true};
    char *path = prefer_sent(home, search(folders, &lookup));
    bool ok = path && is_allowed(folders, home, path);
    report(folders, &lookup, ok ? path : NULL);
    if (ok)
        return path;
    AUTO_FREE char *beside = path_parent(from);
    if (path)
        error_set(error, "'%s' is outside the scene folders; copy it into %s", name, home);
    else
        error_set(error, "cannot find '%s' in %s, the scene folders or %s", name, beside,
                  folders->data);
    free(path);
    return NULL;
}
