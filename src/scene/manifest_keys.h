/* The sections and keys that a manifest can have, and what each does to the scene. */
#pragma once

#include "scene/scene.h"

struct manifest_key {
    const char *name;
    /* `item` is what the section's `add` returned. */
    bool (*apply)(struct scene *scene, void *item, const char *value, struct error *error);
    bool required;
    bool offscreen_only;
};

struct manifest_section {
    const char *name;
    int limit; /* how many there can be, each with a name; 0 for one without a name */
    void *(*add)(struct scene *scene, const char *name);
    const struct manifest_key *keys; /* in the order they are applied */
    int key_count;
};

/* In the order they are applied: each may refer to those before it. */
enum { SECTION_SCENE, SECTION_PARAMETER, SECTION_PHASE, SECTION_TEXTURE, SECTION_PASS, SECTIONS };

extern const struct manifest_section manifest_sections[SECTIONS];

/* Whether a name can become a GLSL identifier, once its hyphens are underscores. */
bool manifest_name_is_valid(const char *name);
