/* An ISF header's INPUTS and IMPORTED, as parameters and textures. */
#pragma once

#include <cJSON.h>

#include "base/buffer.h"
#include "scene/scene.h"

/* Adds them to the scene, and their GLSL to `declarations`. */
bool isf_add_inputs(struct scene *scene, const cJSON *header, struct buffer *declarations,
                    struct error *error);
/* Adds the GLSL for an image of any kind, unless it is there already. */
bool isf_declare_image(const char *name, struct buffer *declarations, struct error *error);
