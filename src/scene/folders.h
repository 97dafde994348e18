/* The folders that scenes come from, and finding the files that a scene names inside them. */
#pragma once

#include "base/names.h"
#include "system/staging.h"

/* One search for a file, as an observer is told of it. */
struct lookup {
    const char *from, *name;
    const char *path; /* the real path of the file that it gave, or NULL */
    bool is_beside;   /* the file was found without the help of the scene folders */
    bool is_read;     /* otherwise all that matters is that it exists */
};

struct lookup_observer {
    void (*observe)(void *context, const struct lookup *lookup); /* may be NULL */
    void *context;
};

enum origin { ORIGIN_FOLDER, ORIGIN_BUILT_IN, ORIGIN_ADDED };

extern const char *const origin_names[];

struct folders {
    struct strings scenes; /* the earlier wins; the built-in scenes come last */
    bool has_added;
    char *data;           /* holds lib/ and textures/ */
    struct staging *sent; /* a reference to a played scene's files, or NULL */
    struct lookup_observer observer;
};

/* Adds a folder named on the command line to `extra`, if it is one. */
bool folders_add_given(struct strings *extra, const char *path, struct error *error);

/* `extra` comes first, then the machine's own scene folder, then the built-in one. */
void folders_init(struct folders *folders, const struct strings *extra);
void folders_copy(struct folders *to, const struct folders *from);
void folders_finish(struct folders *folders);
/* Lets go of the files that were sent, for a scene that will never be built again. */
void folders_release_sent(struct folders *folders);

/* The folder of added scenes goes just before the built-in one. NULL is for none. */
void folders_set_added(struct folders *folders, const char *path);
const char *folders_added(const struct folders *folders);

/* Whether folders_find would find a file, or a link that it refuses. */
bool folders_have(const struct folders *folders, const char *home, const char *from,
                  const char *name);
/* Looks for a relative name beside the file `from`, then in the scene folders, then in the data
 * folder. The file must lie inside one of those or inside `home`, the scene's own folder.
 * If `home` is in a staging folder, then that stands for the root of its sender's file system.
 * Returns the file's real path, or NULL. */
char *folders_find(const struct folders *folders, const char *home, const char *from,
                   const char *name, struct error *error);
