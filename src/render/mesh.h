/* A grid of triangles over the whole picture. A fine one lets a scene do its work per vertex. */
#pragma once

#include <GLES2/gl2.h>

#include "base/error.h"

enum { POSITION_LOCATION = 0 };

struct mesh {
    GLuint vertices, indices;
    int index_count;
};

/* Needs mesh_finish even after a failure. */
bool mesh_init(struct mesh *mesh, struct size cells, struct error *error);
double mesh_bytes(struct size cells);
void mesh_draw(const struct mesh *mesh);
void mesh_finish(struct mesh *mesh);
