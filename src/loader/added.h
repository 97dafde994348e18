/* The folder of the scenes and landscapes that came with `add`: their names, files and limits. */
#pragma once

#include "scene/catalogue.h"

#define ADDED_FOLDER "scenes" /* in the state folder */
/* An empty file with this ending says that the scene of its name was removed on purpose. */
#define REMOVAL_MARK ".removed"

enum {
    ADDED_NAME_LIMIT = 200, /* bytes */
    ADDED_SCENE_LIMIT = 200,
    ADDED_BYTES_LIMIT = 8 << 20, /* of all their files */
    REMOVAL_MARK_LIMIT = 500,
    ADDED_LANDSCAPE_LIMIT = 20,
    ADDED_LANDSCAPE_SIDE = 2048, /* pixels; the largest texture of a Pi 0 to 3 */
};

/* The scene's name for what a user typed, or for a file's name. It is safe as the name of a file,
 * and means nothing else in the catalogue. Returns NULL if there is none. The caller frees it.
 * `folder` may be NULL. */
char *added_name(const char *given, const struct catalogue *catalogue, const char *folder,
                 struct error *error);
/* Where a new scene with this text goes, to be freed. Returns NULL if there is no room for it. */
char *added_new_path(const char *folder, const char *name, const char *text, struct error *error);
/* The file of a scene that is in the folder, to be freed, or NULL. */
char *added_find_path(const char *folder, const char *name);
/* Deletes what an interrupted write has left, and the oldest mark if there are too many. */
void added_tidy(const char *folder);

/* The same for a landscape, whose name must not be among `taken` either. */
char *added_landscape_name(const char *given, const struct catalogue *catalogue,
                           const struct strings *taken, struct error *error);
/* It also deletes what an interrupted write has left. */
char *added_landscape_new_path(const char *folder, const char *name, struct error *error);
/* `folder` may be NULL. */
char *added_landscape_find_path(const char *folder, const char *name);
