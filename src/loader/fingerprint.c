#include "loader/fingerprint.h"

#include <string.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "base/memory.h"
#include "landscape/source.h"
#include "scene/shaders.h"

static uint64_t add_text(uint64_t hash, const char *text)
{
    return text ? hash_bytes(hash, text, strlen(text) + 1) : hash;
}

/* The time of the last change to the inode is one that `cp -p` and rsync cannot put back. Folders
 * are left out, because an editor's swap file changes their times. */
static uint64_t add_file(uint64_t hash, const char *path)
{
    struct stat file;
    AUTO_FREE char *real = realpath(path, NULL);
    if (!real || stat(real, &file) < 0 || S_ISDIR(file.st_mode))
        return hash;
    AUTO_FREE char *stamp =
        xasprintf("%s %jd %jd.%09jd", real, (intmax_t)file.st_size, (intmax_t)file.st_ctim.tv_sec,
                  (intmax_t)file.st_ctim.tv_nsec);
    return add_text(hash, stamp);
}

static uint64_t add_pass(uint64_t hash, struct strings *files, const struct scene *scene,
                         const struct pass_spec *pass)
{
    struct error error;
    struct shader_spec spec = scene_shader_spec(scene, pass);
    const struct code codes[] = {spec.common, spec.fragment, spec.vertex};
    for (int i = 0; i < COUNT(codes); i++)
        if (codes[i].path && !source_list_files(files, codes[i], spec.includer, &error))
            hash = add_text(hash, error.text);
    return add_text(hash, pass->fragment.text); /* its file may have changed since it was read */
}

uint64_t fingerprint_of_scene(const struct scene *scene)
{
    uint64_t hash = add_file(HASH_START, scene->path);
    struct strings files = {0};
    for (int i = 0; i < scene->pass_count; i++)
        hash = add_pass(hash, &files, scene, &scene->passes[i]);
    for (int i = 0; i < files.count; i++)
        hash = add_file(hash, files.items[i]);
    strings_finish(&files);
    for (int i = 0; i < scene->texture_count; i++)
        hash = add_file(hash, scene->textures[i].path);
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct strings *landscapes = &scene->parameters[i].landscapes;
        for (int j = 0; j < landscapes->count; j++)
            hash = hash_bytes(hash, &(uint64_t){landscape_stamp(landscapes->items[j])},
                              sizeof(uint64_t));
    }
    return hash;
}

uint64_t fingerprint_of_failure(const char *path, const char *cause)
{
    return add_text(add_file(HASH_START, path), cause);
}
