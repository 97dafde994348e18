/* Tells whether any file that a scene depends on has changed. */
#pragma once

#include "scene/scene.h"

/* Of its manifest, shaders, #includes, pictures and landscapes. It is the same after a restart. */
uint64_t fingerprint_of_scene(const struct scene *scene);
/* Of a scene at `path` that would not load. */
uint64_t fingerprint_of_failure(const char *path, const char *cause);
