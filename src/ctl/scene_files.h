/* Finds the files that a scene needs, by loading it as the daemon will and noting what is asked
 * for. So it knows no format, and cannot disagree with `moonpane render`. */
#pragma once

#include "base/names.h"

struct scene_file {
    char *path;           /* the real one */
    struct strings links; /* other absolute paths by which it was reached */
    bool is_read;         /* otherwise all that matters is that it exists */
};

struct scene_files {
    char *entry; /* what the daemon is to load: an absolute path, perhaps with #CHOICE */
    struct scene_file *items;
    int count;         /* 0 for a pipe, which can be read only once */
    bool needs_bundle; /* the text of one file will not do */
    char *mistake;     /* that loading it gave, or NULL */
    struct strings notices;
    struct strings installed;  /* files that the daemon will find by itself */
    struct strings looked_for; /* every path that was tried, whether or not it exists */
};

/* `path` is anything that scene_load takes, or - for standard input. Fails only if it leads to no
 * file. Either way, it replaces what `files` held. */
bool scene_files_find(struct scene_files *files, const char *path,
                      const struct strings *extra_folders, struct error *error);
void scene_files_finish(struct scene_files *files);
