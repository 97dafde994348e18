/* A scene for another process, just as it is in memory, whatever has become of its manifest. */
#pragma once

#include "base/packer.h"
#include "scene/scene.h"

void scene_pack(struct packer *packer, struct scene *scene);
