#include "scene/scene.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "scene/manifest.h"

enum { DEFAULT_STRIPS = 16 };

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
    return name;
}

bool scene_exists_at(const char *path)
{
    static const char *const endings[] = {".frag", ".glsl", ".fsh", ".fs"};
    if (is_folder(path)) {
        AUTO_FREE char *manifest = xasprintf("%s/" MANIFEST_NAME, path);
        return access(manifest, F_OK) == 0;
    }
    for (int i = 0; i < COUNT(endings); i++)
        if (text_ends_with(path, endings[i]))
            return true;
    return false;
}

struct pass_spec *scene_add_pass(struct scene *scene, const char *name)
{
    struct pass_spec *pass = &scene->passes[scene->pass_count++];
    *pass = (struct pass_spec){
        .name = xstrdup(name), .grid = {1, 1}, .relative_size = 1, .strips = DEFAULT_STRIPS};
    return pass;
}

static bool load_single_file(struct scene *scene, struct error *error)
{
    if (access(scene->path, R_OK) < 0)
        return fail(error, "%s: %s", scene->path, strerror(errno));
    scene_add_pass(scene, "screen")->fragment_path = xstrdup(scene->path);
    return true;
}

struct scene *scene_load(const char *path, const struct folders *folders, struct error *error)
{
    struct scene *scene = scene_ref(xcalloc(1, sizeof *scene));
    scene->name = scene_name_of(path);
    scene->description = xstrdup("");
    scene->path = is_folder(path) ? xasprintf("%s/" MANIFEST_NAME, path) : xstrdup(path);
    scene->home = path_parent(scene->path);
    scene->has_manifest = is_manifest(scene->path);
    folders_copy(&scene->folders, folders);
    if (scene->has_manifest ? manifest_load(scene, error) : load_single_file(scene, error))
        return scene;
    scene_unref(scene);
    return NULL;
}

struct scene *scene_ref(struct scene *scene)
{
    scene->references++;
    return scene;
}

static void pass_spec_finish(struct pass_spec *pass)
{
    for (int i = 0; i < pass->alias_count; i++) {
        free(pass->aliases[i].sampler);
        free(pass->aliases[i].source);
    }
    free(pass->aliases);
    free(pass->name);
    free(pass->fragment_path);
    free(pass->vertex_path);
}

void scene_unref(struct scene *scene)
{
    if (!scene || --scene->references > 0)
        return;
    for (int i = 0; i < scene->parameter_count; i++)
        parameter_finish(&scene->parameters[i]);
    for (int i = 0; i < scene->phase_count; i++)
        free(scene->phases[i].name);
    for (int i = 0; i < scene->texture_count; i++) {
        free(scene->textures[i].name);
        free(scene->textures[i].path);
    }
    for (int i = 0; i < scene->pass_count; i++)
        pass_spec_finish(&scene->passes[i]);
    folders_finish(&scene->folders);
    free(scene->name);
    free(scene->description);
    free(scene->path);
    free(scene->home);
    free(scene);
}

int scene_find_parameter(const struct scene *scene, const char *name, struct error *error)
{
    AUTO_FREE char *kind = xasprintf("%s parameter", scene->name);
    return names_find(NAMES(scene->parameters, scene->parameter_count), name, kind, error);
}

void scene_default_values(const struct scene *scene, struct value values[PARAMETER_LIMIT])
{
    for (int i = 0; i < scene->parameter_count; i++)
        values[i] = scene->parameters[i].initial;
}

bool scene_set_value(const struct scene *scene, struct value values[PARAMETER_LIMIT],
                     const char *name, const char *text, struct error *error)
{
    int index = scene_find_parameter(scene, name, error);
    return index >= 0 && parameter_parse(&scene->parameters[index], text, &values[index], error);
}

bool scene_next_variant(const struct scene *scene, struct variant *variant)
{
    int skip = variant->count++;
    scene_default_values(scene, variant->values);
    if (skip == 0)
        return true;
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        int first = parameter->type == PARAMETER_CHOICE ? 0 : NO_CHOICE;
        for (int choice = first; choice < parameter->choices.count; choice++) {
            if (choice == parameter->initial.choice || --skip > 0)
                continue;
            char text[VALUE_TEXT_SIZE];
            variant->values[i] = (struct value){choice, {(parameter->low + parameter->high) / 2}};
            parameter_format(parameter, &variant->values[i], text);
            snprintf(variant->label, sizeof variant->label, "%s=%s", parameter->name, text);
            return true;
        }
    }
    return false;
}
