#include "ctl/gathering.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "control/protocol.h"
#include "import/loader.h"
#include "scene/shaders.h"
#include "system/paths.h"

static bool is_among(const struct strings *paths, const char *path)
{
    for (int i = 0; i < paths->count; i++)
        if (!strcmp(paths->items[i], path))
            return true;
    return false;
}

static struct gathered_file *find_file(const struct gathering *gathering, const char *path)
{
    for (int i = 0; i < gathering->count; i++)
        if (!strcmp(gathering->files[i].path, path))
            return &gathering->files[i];
    return NULL;
}

static bool is_taken(const struct gathering *gathering, const char *path)
{
    for (int i = 0; i < gathering->count; i++)
        if (is_among(&gathering->files[i].links, path))
            return true;
    return find_file(gathering, path);
}

static void add_file(struct gathering *gathering, const char *reached_as, const char *real,
                     bool is_read)
{
    struct gathered_file *file = find_file(gathering, real);
    if (!file) {
        file = APPEND(gathering->files, gathering->count);
        file->path = xstrdup(real);
    }
    file->is_read |= is_read;
    if (!is_taken(gathering, reached_as))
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
    struct gathering *gathering = context;
    AUTO_FREE char *beside = path_beside(lookup->from, lookup->name);
    stamps_add(&gathering->stamps, beside);
    if (!lookup->path)
        return;
    stamps_add(&gathering->stamps, lookup->path);
    bool is_from_installed =
        is_among(&gathering->installed, lookup->from) && !find_file(gathering, lookup->from);
    if (lookup->is_beside && !is_from_installed) {
        add_file(gathering, beside, lookup->path, lookup->is_read);
        gathering->needs_bundle = true;
    } else if (!is_among(&gathering->installed, lookup->path)) {
        strings_add(&gathering->installed, lookup->path);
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

static void load(struct gathering *gathering, const char *path, const struct strings *extra_folders)
{
    struct folders folders;
    folders_init(&folders, extra_folders);
    folders.observer = (struct lookup_observer){on_lookup, gathering};
    struct error error;
    struct scene *scene = scene_load(path, &folders, &error);
    if (!scene || !build_all_shaders(scene, &error))
        gathering->mistake = xstrdup(error.text);
    for (int i = 0; scene && !gathering->mistake && i < scene->notices.count; i++) {
        AUTO_FREE char *notice = xasprintf("%s: %s", scene->path, scene->notices.items[i]);
        strings_add(&gathering->notices, notice);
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

bool gathering_make(struct gathering *gathering, const char *path,
                    const struct strings *extra_folders, struct error *error)
{
    gathering_finish(gathering);
    if (!strcmp(path, "-"))
        return true;
    const char *choice = choice_in(path);
    AUTO_FREE char *file = main_file(path, choice);
    AUTO_FREE char *home = path_parent(file);
    stamps_add(&gathering->stamps, home); /* a reader may list it */
    stamps_add(&gathering->stamps, file);
    struct stat status;
    if (stat(file, &status) < 0)
        return strlen(file) > strlen(path) && errno == ENOENT
                   ? fail(error, "%s has no " MANIFEST_NAME "; name one of its shaders", path)
                   : fail(error, "cannot read %s: %s", *choice ? path : file, strerror(errno));
    AUTO_FREE char *real = S_ISREG(status.st_mode) ? realpath(file, NULL) : NULL;
    if (!real)
        return true;
    AUTO_FREE char *absolute = path_beside(file, basename(file));
    add_file(gathering, absolute, real, true);
    gathering->entry = xasprintf("%s%s", absolute, choice);
    gathering->needs_bundle =
        *choice || text_ends_with(file, ".ini") || status.st_size > BODY_LIMIT;
    load(gathering, path, extra_folders);
    return true;
}

void gathering_finish(struct gathering *gathering)
{
    for (int i = 0; i < gathering->count; i++) {
        free(gathering->files[i].path);
        strings_finish(&gathering->files[i].links);
    }
    free(gathering->files);
    free(gathering->entry);
    free(gathering->mistake);
    strings_finish(&gathering->notices);
    strings_finish(&gathering->installed);
    stamps_finish(&gathering->stamps);
    *gathering = (struct gathering){0};
}
