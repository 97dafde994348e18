/* Serialises a scene for another process, which then needs no manifest. */
#pragma once

#include "base/packer.h"
#include "scene/scene.h"

void scene_pack(struct packer *packer, struct scene *scene);
/* About how much memory it holds. */
double scene_bytes(struct scene *scene);
