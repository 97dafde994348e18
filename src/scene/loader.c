#include "scene/loader.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "scene/manifest.h"
#include "scene/pasted.h"
#include "scene/shadertoy.h"

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool is_manifest(const char *path)
{
    return text_ends_with(path, ".ini");
}

char *scene_name_of(const char *path)
{
    AUTO_FREE char *trimmed = is_manifest(path) ? path_parent(path) : xstrdup(path);
    for (size_t length = strlen(trimmed); length > 1 && trimmed[length - 1] == '/';)
        trimmed[--length] = '\0';
    AUTO_FREE char *real = *basename(trimmed) == '.' ? realpath(trimmed, NULL) : NULL;
    char *name = xstrdup(basename(real ? real : trimmed));
    char *dot = strrchr(name, '.');
    if (dot && dot != name && !is_folder(trimmed))
        *dot = '\0';
    for (char *at = name; (at = strpbrk(at, "\r\n"));)
        *at = '?'; /* no request could name it, and it would pass for two lines */
    return name;
}

bool scene_exists_at(const char *path)
{
    static const char *const endings[] = {".frag", ".glsl", ".fsh", ".fs", ".json"};
    if (is_folder(path)) {
        AUTO_FREE char *manifest = xasprintf("%s/" MANIFEST_NAME, path);
        return access(manifest, F_OK) == 0;
    }
    for (int i = 0; i < COUNT(endings); i++)
        if (text_ends_with(path, endings[i]))
            return true;
    return false;
}

static bool load_text(struct scene *scene, const char *text, struct error *error)
{
    char first = text[strspn(text, " \t\n")];
    bool is_json = first == '{' || first == '[';
    return is_json ? shadertoy_load(scene, text, error) : pasted_load(scene, text, error);
}

static struct scene *kept_if(bool ok, struct scene *scene)
{
    if (!ok)
        scene_unref(scene);
    return ok ? scene : NULL;
}

struct scene *scene_load(const char *path, const struct folders *folders, struct error *error)
{
    const char *manifest = text_ends_with(path, "/") ? MANIFEST_NAME : "/" MANIFEST_NAME;
    char *file = xasprintf("%s%s", path, is_folder(path) ? manifest : "");
    struct scene *scene = scene_create(scene_name_of(path), file, path_parent(file), folders);
    const char *built_in = folders->scenes.items[folders->scenes.count - 1];
    scene->is_built_in =
        !strncmp(path, built_in, strlen(built_in)) && path[strlen(built_in)] == '/';
    scene->has_manifest = is_manifest(file);
    if (scene->has_manifest)
        return kept_if(manifest_load(scene, error), scene);
    AUTO_FREE char *text = text_read_file(path, error);
    return kept_if(text && load_text(scene, text, error), scene);
}

struct scene *scene_from_text(const char *name, const char *text, const struct folders *folders,
                              struct error *error)
{
    AUTO_FREE char *file = xstrdup(*basename(name) ? basename(name) : "shader");
    struct scene *scene = scene_create(scene_name_of(file), xstrdup(file),
                                       xasprintf("%s/lib", folders->data), folders);
    return kept_if(load_text(scene, text, error), scene);
}
