/* What the sections share, and [scene] itself. */
#include "scene/manifest_keys.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "scene/manifest.h"

bool manifest_name_is_valid(const char *name)
{
    bool valid = *name && strlen(name) <= NAME_LIMIT;
    for (; valid && *name; name++)
        valid = isalnum((unsigned char)*name) || *name == '-' || *name == '_';
    return valid;
}

bool manifest_find_file(struct scene *scene, const char *name, char **path, struct error *error)
{
    free(*path);
    *path = folders_find(&scene->folders, scene->home, scene->path, name, error);
    return *path;
}

void manifest_warn(struct scene *scene, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    scene->notice = scene->notice ? scene->notice : xvasprintf(format, args);
    va_end(args);
}

static void *scene_itself(struct scene *scene, const char *name)
{
    return scene;
}

static bool set_format(struct scene *scene, void *item, const char *value, struct error *error)
{
    int format;
    return parse_integer(value, 1, MANIFEST_FORMAT, &format, error) ||
           fail(error, "this moonpane reads format %d, not '%s'; upgrade it", MANIFEST_FORMAT,
                value);
}

static bool set_description(struct scene *scene, void *item, const char *value, struct error *error)
{
    replace_string(&scene->description, value);
    return true;
}

static bool set_common(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_find_file(scene, value, &scene->common.path, error);
}

static const struct manifest_key scene_keys[] = {
    {"format", .apply = set_format},
    {"description", .apply = set_description, .is_prose = true},
    {"common", .apply = set_common},
};

const struct manifest_keys manifest_scene = {scene_itself, KEYS(scene_keys)};
