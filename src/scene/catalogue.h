/* Every scene in the scene folders, by name. */
#pragma once

#include "scene/scene.h"

struct catalogue_entry {
    char *name;
    enum origin origin;
    /* It may be only a part of another scene, or an old copy, so it is not tried unasked. */
    bool is_in_subfolder;
    struct scene *scene; /* NULL if its manifest is broken, or it is quarantined */
    char *error;         /* why that is, or why it last failed to draw; or NULL */

    /* The daemon's. */
    uint64_t fingerprint;
    bool is_untried;      /* since its files or its configured values changed */
    double seconds_shown; /* since its files changed, or since the start */
};

struct catalogue {
    struct catalogue_entry *entries; /* in order of name */
    int count;
    struct strings removed; /* names of added scenes that were removed on purpose */
};

void catalogue_finish(struct catalogue *catalogue);

struct catalogue_entry *catalogue_entry_named(const struct catalogue *catalogue, const char *name);
/* Such a name is passed over wherever it is still written, and is no mistake. */
bool catalogue_was_removed(const struct catalogue *catalogue, const char *name);
/* Whether it is a scene's name, or was until the scene was removed. */
bool catalogue_knows(const struct catalogue *catalogue, const char *name);
/* As catalogue_entry_named, but a miss explains itself. */
struct catalogue_entry *catalogue_find(const struct catalogue *catalogue, const char *name,
                                       struct error *error);
/* The scene, borrowed, or NULL if it is unknown or its manifest is broken. */
struct scene *catalogue_scene(const struct catalogue *catalogue, const char *name,
                              struct error *error);

/* A list may hold patterns, as fnmatch reads them. A word is one if it has *, ? or [ and is not a
 * scene's name. One with a slash is matched against ORIGIN/NAME, as in `added/a*`. */
bool catalogue_is_pattern(const struct catalogue *catalogue, const char *word);
/* Whether the name or pattern stands for any scene. A miss explains itself. */
bool catalogue_check_word(const struct catalogue *catalogue, const char *word, struct error *error);
/* The list with each pattern replaced by those of its scenes that are not in it otherwise. Names
 * stay, even if they are repeated or unknown, but not if they were removed. The caller finishes it.
 */
struct strings catalogue_expand(const struct catalogue *catalogue, const struct strings *list);

/* Whether each name or pattern stands for a scene, or for one that was removed. */
bool catalogue_has_all(const struct catalogue *catalogue, const struct strings *names);
/* Adds the names in a list that has commas between them. A scene's own commas split nothing. */
void catalogue_split_names(const struct catalogue *catalogue, const char *text,
                           struct strings *names);
