/* The folders that scenes come from, and finding the files that a scene names inside them. */
#pragma once

#include "base/names.h"

struct folders {
    struct strings scenes; /* the earlier wins; the built-in scenes come last */
    char *data;            /* holds lib/ and textures/ */
};

/* Adds a folder named on the command line to `extra`, if it is one. */
bool folders_add_given(struct strings *extra, const char *path, struct error *error);

/* `extra` comes first, then the machine's own scene folder, then the built-in one. */
void folders_init(struct folders *folders, const struct strings *extra);
void folders_copy(struct folders *to, const struct folders *from);
void folders_finish(struct folders *folders);

/* Whether folders_find would come upon a file, allowed or not. */
bool folders_have(const struct folders *folders, const char *from, const char *name);
/* Looks for a relative name beside the file `from`, then in the scene folders, then in the data
 * folder. The file must lie inside one of those or inside `home`, the scene's own folder.
 * Returns its real path, or NULL. */
char *folders_find(const struct folders *folders, const char *home, const char *from,
                   const char *name, struct error *error);
