/* A private folder in memory, for the files that a client sends with a scene. They are real files,
 * so that every reader and the trial's process can open them, and none touches the SD card. */
#pragma once

#include "base/error.h"

enum {
    STAGING_NAME_LIMIT = 1024,  /* bytes */
    STAGING_ENTRY_LIMIT = 2000, /* files, links and folders together */
};

struct staging {
    int references;
    char *path;
    int fd; /* locked, which tells staging_sweep that the folder is in use */
    int entries;
};

struct staging *staging_create(struct error *error);
/* Both take NULL. The folder goes with the last reference. */
struct staging *staging_ref(struct staging *staging);
void staging_unref(struct staging *staging);
/* Removes the folders that this user's crashed daemons have left. */
void staging_sweep(void);

/* These refuse a name that is in use, or that could lead out of the folder. */
int staging_add_file(struct staging *staging, const char *name, struct error *error); /* or -1 */
/* `file` is the name of one that has been added. */
bool staging_add_link(struct staging *staging, const char *name, const char *file,
                      struct error *error);
bool staging_check_name(const char *name, struct error *error);

/* The length of the staging folder's path with which this path begins, or 0. */
size_t staging_prefix_length(const char *path);
/* Cuts those paths out of a message, which leaves each file's name as its sender knows it. */
void staging_hide_prefixes(char *text);
