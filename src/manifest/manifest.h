/* Reads a scene's manifest. */
#pragma once

#include "scene/scene.h"

/* Fills in a scene from the file at scene->path. */
bool manifest_load(struct scene *scene, struct error *error);
