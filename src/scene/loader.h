/* Makes a scene from a file or a text, with the reader that suits its format. */
#pragma once

#include "scene/scene.h"

/* The name that a shader file or a scene's folder goes by. */
char *scene_name_of(const char *path);
/* Whether a folder's entry is a scene: a shader file, or a folder with a manifest. */
bool scene_exists_at(const char *path);

/* `path` is a shader file, a manifest, or a folder with a manifest. Returns NULL on failure. */
struct scene *scene_load(const char *path, const struct folders *folders, struct error *error);
/* A shader, or an export from Shadertoy, that has no file. `name` stands for one in messages. It
 * can reach only what is in the scene folders. */
struct scene *scene_from_text(const char *name, const char *text, const struct folders *folders,
                              struct error *error);
