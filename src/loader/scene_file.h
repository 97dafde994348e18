/* Makes a scene from a file or a text, with the reader that suits its format. */
#pragma once

#include "base/buffer.h"
#include "import/collection.h"
#include "scene/scene.h"

/* The name that a shader file or a scene's folder goes by. */
char *scene_name_of(const char *path);
char *scene_name_of_collected(const char *path, const struct collected *collected);
bool scene_has_shader_ending(const char *path);
bool scene_is_json(const char *text);
/* Whether a folder's entry is a scene: a shader file, or a folder with a manifest. */
bool scene_exists_at(const char *path);
/* Whether a word of the command line that names no scene is worth giving to scene_load. */
bool scene_is_meant_as_path(const char *text);

/* A shader's file, within the limit for its kind. */
char *scene_read_file(const char *path, struct error *error);
/* The same for one that was sent. */
char *scene_decode_text(const char *name, const struct buffer *bytes, struct error *error);
/* `path` is a shader file, a manifest, a folder with a manifest, or FILE#CHOICE for one shader of a
 * collection. Returns NULL on failure. */
struct scene *scene_load(const char *path, const struct folders *folders, struct error *error);
/* For a caller that has read the collection at `path` already. */
struct scene *scene_load_collected(const char *path, const struct collected *collected,
                                   const struct folders *folders, struct error *error);
/* What scene_load will give once this text has been written at `path`. It must be one shader. */
struct scene *scene_before_its_file(const char *path, const char *text,
                                    const struct folders *folders, struct error *error);
/* A shader, or an export from Shadertoy, that has no file. `name` stands for one in messages. It
 * can reach only what is in the scene folders. */
struct scene *scene_from_text(const char *name, const char *text, const struct folders *folders,
                              struct error *error);
