#include "manifest/keys.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"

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

bool manifest_parse_filter(const char *text, struct sampling *sampling, struct error *error)
{
    static const char *const names[] = {
        [FILTER_LINEAR] = "linear", [FILTER_NEAREST] = "nearest", [FILTER_MIPMAP] = "mipmap"};
    int index = names_find(TABLE(names), text, "filter", error);
    sampling->filter = MAX(index, 0);
    return index >= 0;
}

bool manifest_parse_wrap(const char *text, struct sampling *sampling, struct error *error)
{
    static const char *const names[] = {"clamp", "repeat"};
    int index = names_find(TABLE(names), text, "wrap", error);
    sampling->repeat = index == 1;
    return index >= 0;
}
