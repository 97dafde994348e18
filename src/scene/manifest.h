/* Reads a scene's manifest. */
#pragma once

#include "scene/scene.h"

enum { MANIFEST_FORMAT = 1 };

/* Fills in a scene from the file at scene->path. */
bool manifest_load(struct scene *scene, struct error *error);
