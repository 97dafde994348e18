/* waves.iChannel0.png, beside waves.frag, feeds its iChannel0. */
#pragma once

#include "scene/scene.h"

/* Adds a texture for the sampler, if there is such a picture. One in a format that moonpane cannot
 * read gives the scene a notice, and the sampler noise. */
void scene_add_picture_beside(struct scene *scene, const char *sampler);
