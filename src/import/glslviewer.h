/* glslViewer's buffers: one shader that is compiled once for each, with BUFFER_0 or DOUBLE_BUFFER_0
 * defined, and reads them as u_buffer0 and u_doubleBuffer0. */
#pragma once

#include "scene/scene.h"

/* The scene has its one pass, which is `expanded` with its includes. Puts the buffers before it. */
bool glslviewer_add_buffers(struct scene *scene, const char *expanded, struct error *error);
