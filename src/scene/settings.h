/* Values for scenes' parameters, kept as text so that they outlast a change to the scene. */
#pragma once

#include "scene/scene.h"

struct setting {
    char *scene, *key, *value;
};

struct settings {
    struct setting *items;
    int count;
};

const char *settings_get(const struct settings *settings, const char *scene, const char *key);
/* A NULL value removes the key. With a NULL key too, it removes all of the scene's. */
void settings_put(struct settings *settings, const char *scene, const char *key, const char *value);
bool settings_differ(const struct settings *a, const struct settings *b, const char *scene);
/* Removes each key that differs between `before` and `after`. */
void settings_remove_changed(struct settings *settings, const struct settings *before,
                             const struct settings *after);
/* Skips any that the scene no longer takes. */
void settings_apply(const struct settings *settings, const struct scene *scene,
                    struct value values[PARAMETER_LIMIT]);
void settings_copy(struct settings *to, const struct settings *from); /* replaces what `to` held */
void settings_finish(struct settings *settings);
