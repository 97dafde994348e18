#include "loader/scene_file.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "import/isf.h"
#include "import/isf_header.h"
#include "import/pasted.h"
#include "import/shadertoy.h"
#include "loader/picture_file.h"
#include "manifest/manifest.h"
#include "scene/memory_limit.h"
#include "system/paths.h"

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
    for (char *at = name; (at = strstr(at, LINE_BREAK));)
        *at = '?';
    return name;
}

bool scene_has_shader_ending(const char *path)
{
    static const char *const endings[] = {".frag", ".glsl", ".fsh", ".fs", ".json"};
    for (int i = 0; i < COUNT(endings); i++)
        if (text_ends_with(path, endings[i]))
            return true;
    return false;
}

bool scene_is_json(const char *text)
{
    char first = text[strspn(text, " \t\n")];
    return first == '{' || first == '[';
}

bool scene_exists_at(const char *path)
{
    if (!is_folder(path))
        return scene_has_shader_ending(path);
    AUTO_FREE char *manifest = xasprintf("%s/" MANIFEST_NAME, path);
    return access(manifest, F_OK) == 0;
}

char *scene_name_of_collected(const char *path, const struct collected *collected)
{
    AUTO_FREE char *stem = scene_name_of(path);
    return xasprintf("%s-%s", stem, collected->word);
}

static bool load_collected(struct scene *scene, const struct collected *collected,
                           struct error *error)
{
    free(scene->name);
    scene->name = scene_name_of_collected(scene->path, collected);
    AUTO_FREE char *label = xasprintf("%s#%s", scene->path, collected->word);
    return shadertoy_load(scene, collected->json, label, error);
}

static bool load_json(struct scene *scene, const char *text, const char *choice,
                      struct error *error)
{
    struct collection collection;
    bool ok = collection_read(&collection, text, error);
    const struct collected *chosen = NULL;
    if (ok && (choice || collection.count > 1)) {
        chosen = collection_choose(&collection, scene->path, choice, error);
        ok = chosen;
    }
    if (!ok)
        error_set(error, "%s: %s", scene->path, error->text);
    else if (chosen)
        ok = load_collected(scene, chosen, error);
    else
        ok = shadertoy_load(scene, collection.count ? collection.items->json : text, scene->path,
                            error);
    collection_finish(&collection);
    return ok;
}

static bool load_text(struct scene *scene, const char *text, const char *choice,
                      struct error *error)
{
    bool ok;
    if (scene_is_json(text) || choice)
        ok = load_json(scene, text, choice, error);
    else
        ok = isf_has_header(text) ? isf_load(scene, text, error) : pasted_load(scene, text, error);
    trim_heap_after((double)strlen(text));
    return ok;
}

char *scene_read_file(const char *path, struct error *error)
{
    bool is_json = text_ends_with(path, ".json");
    char *text =
        text_read_large_file(path, is_json ? COLLECTION_FILE_LIMIT : TEXT_FILE_LIMIT, error);
    if (!text && picture_kind_at(path))
        picture_refuse_as_shader(path, error);
    return text;
}

char *scene_decode_text(const char *name, const struct buffer *bytes, struct error *error)
{
    char *text = text_decode(bytes->data, bytes->length, error);
    if (!text && picture_kind_of(bytes->data, bytes->length))
        picture_refuse_as_shader(name, error);
    else if (!text)
        error_set(error, "%s: %s", name, error->text);
    return text;
}

static struct scene *kept_if(bool ok, struct scene *scene)
{
    if (!ok)
        scene_unref(scene);
    return ok ? scene : NULL;
}

static struct scene *create_at(const char *path, const struct folders *folders)
{
    const char *manifest = text_ends_with(path, "/") ? MANIFEST_NAME : "/" MANIFEST_NAME;
    char *file = xasprintf("%s%s", path, is_folder(path) ? manifest : "");
    struct scene *scene = scene_create(scene_name_of(path), file, path_parent(file), folders);
    const char *built_in = folders->scenes.items[folders->scenes.count - 1];
    scene->is_built_in =
        !strncmp(path, built_in, strlen(built_in)) && path[strlen(built_in)] == '/';
    scene->has_manifest = is_manifest(file);
    return scene;
}

/* What follows the last '#', if what comes before it is a file and the whole is not. */
static const char *choice_in(const char *path)
{
    const char *mark = strrchr(path, '#');
    if (!mark || access(path, F_OK) == 0)
        return NULL;
    AUTO_FREE char *file = xasprintf("%.*s", (int)(mark - path), path);
    return access(file, F_OK) == 0 && !is_folder(file) && !is_manifest(file) ? mark + 1 : NULL;
}

bool scene_is_meant_as_path(const char *text)
{
    return access(text, F_OK) == 0 || scene_exists_at(text) || choice_in(text);
}

struct scene *scene_load(const char *path, const struct folders *folders, struct error *error)
{
    const char *choice = choice_in(path);
    AUTO_FREE char *file =
        choice ? xasprintf("%.*s", (int)(choice - 1 - path), path) : xstrdup(path);
    struct scene *scene = create_at(file, folders);
    if (scene->has_manifest)
        return kept_if(manifest_load(scene, error), scene);
    AUTO_FREE char *text = scene_read_file(file, error);
    return kept_if(text && load_text(scene, text, choice, error), scene);
}

struct scene *scene_load_collected(const char *path, const struct collected *collected,
                                   const struct folders *folders, struct error *error)
{
    struct scene *scene = create_at(path, folders);
    return kept_if(load_collected(scene, collected, error), scene);
}

struct scene *scene_before_its_file(const char *path, const char *text,
                                    const struct folders *folders, struct error *error)
{
    struct scene *scene = create_at(path, folders);
    if (kept_if(load_text(scene, text, NULL, error), scene))
        return scene;
    struct error ignored;
    struct collection collection = {0};
    if (scene_is_json(text) && collection_read(&collection, text, &ignored) && collection.count > 1)
        error_set(error,
                  "%s: it holds %d shaders; export one at a time, or copy the file into a scene "
                  "folder, where each becomes a scene",
                  path, collection.count);
    collection_finish(&collection);
    return NULL;
}

struct scene *scene_from_text(const char *name, const char *text, const struct folders *folders,
                              struct error *error)
{
    AUTO_FREE char *file = xstrdup(*basename(name) ? basename(name) : "shader");
    struct scene *scene = scene_create(scene_name_of(file), xstrdup(file),
                                       xasprintf("%s/lib", folders->data), folders);
    return kept_if(load_text(scene, text, NULL, error), scene);
}
