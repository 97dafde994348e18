#include "scene/folders.h"

#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/paths.h"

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
    *to = (struct folders){.data = xstrdup(from->data)};
    strings_copy(&to->scenes, &from->scenes);
}

void folders_finish(struct folders *folders)
{
    strings_finish(&folders->scenes);
    free(folders->data);
    folders->data = NULL;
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

static bool is_allowed(const struct folders *folders, const char *home, const char *real_path)
{
    for (int i = 0; i < folders->scenes.count; i++)
        if (is_inside(real_path, folders->scenes.items[i], ""))
            return true;
    return is_inside(real_path, home, "") || is_inside(real_path, folders->data, "lib") ||
           is_inside(real_path, folders->data, "textures");
}

static char *existing_file(const char *folder, const char *name)
{
    AUTO_FREE char *joined = xasprintf("%s/%s", folder, name);
    struct stat status;
    return stat(joined, &status) == 0 && S_ISREG(status.st_mode) ? realpath(joined, NULL) : NULL;
}

static char *search(const struct folders *folders, const char *beside, const char *name)
{
    char *path = existing_file(*name == '/' ? "" : beside, name);
    for (int i = 0; !path && i < folders->scenes.count; i++)
        path = existing_file(folders->scenes.items[i], name);
    return path ? path : existing_file(folders->data, name);
}

bool folders_have(const struct folders *folders, const char *from, const char *name)
{
    AUTO_FREE char *beside = path_parent(from);
    AUTO_FREE char *path = search(folders, beside, name);
    return path;
}

char *folders_find(const struct folders *folders, const char *home, const char *from,
                   const char *name, struct error *error)
{
    AUTO_FREE char *beside = path_parent(from);
    char *path = search(folders, beside, name);
    if (path && is_allowed(folders, home, path))
        return path;
    if (path)
        error_set(error, "'%s' is outside the scene folders; copy it into %s", name, home);
    else
        error_set(error, "cannot find '%s' in %s, the scene folders or %s", name, beside,
                  folders->data);
    free(path);
    return NULL;
}
