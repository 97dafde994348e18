/* How a section of a manifest lists its keys, and what the keys of all sections share. Each kind of
 * section has a file of its own. */
#pragma once

#include "scene/scene.h"

enum { NAME_LIMIT = 40 };

struct manifest_key {
    const char *name;
    /* `item` is what the section's `add` returned. */
    bool (*apply)(struct scene *scene, void *item, const char *value, struct error *error);
    bool required;
    bool offscreen_only, screen_only;
    bool is_of_size; /* the last pass has a size of its own only if it is an overlay pass */
    bool is_prose;
    bool is_deferred; /* applied after all other keys, so that it can refer to any section */
};

struct manifest_keys {
    void *(*add)(struct scene *scene, const char *name);
    const struct manifest_key *items; /* in the order they are applied */
    int count;
};

#define KEYS(table) table, COUNT(table)

extern const struct manifest_keys manifest_scene, manifest_parameter, manifest_phase,
    manifest_texture, manifest_pass;

/* Replaces *path with that of the file that the manifest names, or with NULL. */
bool manifest_find_file(struct scene *scene, const char *name, char **path, struct error *error);
bool manifest_parse_filter(const char *text, struct sampling *sampling, struct error *error);
bool manifest_parse_wrap(const char *text, struct sampling *sampling, struct error *error);
/* Whether a name can become a GLSL identifier, once its hyphens are underscores. */
bool manifest_name_is_valid(const char *name);
