#include "ctl/scene_files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "control/protocol.h"
#include "loader/picture_file.h"
#include "loader/scene_file.h"
#include "scene/shaders.h"
#include "system/paths.h"

static void add_once(struct strings *paths, const char *path)
{
    if (strings_index(paths, path) < 0)
        strings_add(paths, path);
}

static struct scene_file *find_file(const struct scene_files *files, const char *path)
{
    for (int i = 0; i < files->count; i++)
        if (!strcmp(files->items[i].path, path))
            return &files->items[i];
    return NULL;
}

static bool is_taken(const struct scene_files *files, const char *path)
{
    for (int i = 0; i < files->count; i++)
        if (strings_index(&files->items[i].links, path) >= 0)
            return true;
    return find_file(files, path);
}

static void add_file(struct scene_files *files, const char *reached_as, const char *real,
                     bool is_read)
{
    struct scene_file *file = find_file(files, real);
    if (!file) {
        file = APPEND(files->items, files->count);
        file->path = xstrdup(real);
    }
    file->is_read |= is_read;
    if (!is_taken(files, reached_as))
        strings_add(&file->links, reached_as);
}

/* Where the daemon will look for a name that the file `from` gives. */
static char *path_beside(const char *from, const char *name)
{
    AUTO_FREE char *folder = path_parent(from);
    AUTO_FREE char *real = realpath(folder, NULL);
    return path_resolve(real ? real : folder, name);
}

static void on_lookup(void *context, const struct lookup *lookup)
{
    struct scene_files *files = context;
    AUTO_FREE char *beside = path_beside(lookup->from, lookup->name);
    add_once(&files->looked_for, beside);
    if (!lookup->path)
        return;
    add_once(&files->looked_for, lookup->path);
    bool is_from_installed =
        strings_index(&files->installed, lookup->from) >= 0 && !find_file(files, lookup->from);
    if (lookup->is_beside && !is_from_installed) {
        add_file(files, beside, lookup->path, lookup->is_read);
        files->needs_bundle = true;
    } else {
        add_once(&files->installed, lookup->path);
    }
}

/* `set` can later have the daemon build any variant. */
static bool build_all_shaders(const struct scene *scene, struct error *error)
{
    const struct language language = {.version = 300, .has_derivatives = true};
    const struct attempt attempt = {.version = language.version};
    bool ok = true;
    for (struct variant variant = {0}; scene_next_variant(scene, &variant);) {
        for (int i = 0; i < scene->pass_count; i++) {
            struct shader_pair pair;
            struct error fault;
            if (!scene_build_shaders(&pair, scene, &scene->passes[i], variant.values, language,
                                     attempt, &fault) &&
                ok)
                ok = fail(error, "%s", fault.text);
            shader_pair_finish(&pair);
        }
    }
    return ok;
}

static void load(struct scene_files *files, const char *path, const struct strings *extra_folders)
{
    struct folders folders;
    folders_init(&folders, extra_folders);
    folders.observer = (struct lookup_observer){on_lookup, files};
    struct error error;
    struct scene *scene = scene_load(path, &folders, &error);
    if (!scene || !build_all_shaders(scene, &error))
        files->mistake = xstrdup(error.text);
    for (int i = 0; scene && !files->mistake && i < scene->notices.count; i++) {
        AUTO_FREE char *notice = xasprintf("%s: %s", scene->path, scene->notices.items[i]);
        strings_add(&files->notices, notice);
    }
    scene_unref(scene);
    folders_finish(&folders);
}

/* The "#CHOICE" at the end of a path, or else its empty end. */
static const char *choice_in(const char *path)
{
    const char *mark = strrchr(path, '#');
    return mark && access(path, F_OK) < 0 ? mark : strchr(path, '\0');
}

static char *main_file(const char *path, const char *choice)
{
    struct stat status;
    bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    const char *manifest = text_ends_with(path, "/") ? MANIFEST_NAME : "/" MANIFEST_NAME;
    return xasprintf("%.*s%s", (int)(choice - path), path, is_folder ? manifest : "");
}

bool scene_files_find(struct scene_files *files, const char *path,
                      const struct strings *extra_folders, struct error *error)
{
    scene_files_finish(files);
    if (!strcmp(path, "-"))
        return true;
    const char *choice = choice_in(path);
    AUTO_FREE char *file = main_file(path, choice);
    AUTO_FREE char *home = path_parent(file);
    add_once(&files->looked_for, home); /* a reader may list it */
    add_once(&files->looked_for, file);
    struct stat status;
    if (stat(file, &status) < 0)
        return strlen(file) > strlen(path) && errno == ENOENT
                   ? fail(error, "%s has no " MANIFEST_NAME "; name one of its shaders", path)
                   : fail(error, "cannot read %s: %s", *choice ? path : file, strerror(errno));
    if (picture_kind_at(file))
        return picture_refuse_as_shader(file, error);
    AUTO_FREE char *real = S_ISREG(status.st_mode) ? realpath(file, NULL) : NULL;
    if (!real)
        return true;
    AUTO_FREE char *absolute = path_beside(file, basename(file));
    add_file(files, absolute, real, true);
    files->entry = xasprintf("%s%s", absolute, choice);
    files->needs_bundle = *choice || text_ends_with(file, ".ini") || status.st_size > BODY_LIMIT;
    load(files, path, extra_folders);
    return true;
}

void scene_files_finish(struct scene_files *files)
{
    for (int i = 0; i < files->count; i++) {
        free(files->items[i].path);
        strings_finish(&files->items[i].links);
    }
    free(files->items);
    free(files->entry);
    free(files->mistake);
    strings_finish(&files->notices);
    strings_finish(&files->installed);
    strings_finish(&files->looked_for);
    *files = (struct scene_files){0};
}
