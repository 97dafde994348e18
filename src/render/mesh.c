#include "render/mesh.h"

#include "base/memory.h"

static void upload_vertices(struct size cells)
{
    int count = (cells.width + 1) * (cells.height + 1);
    AUTO_FREE float *positions = xcalloc(count, 2 * sizeof(float));
    float *next = positions;
    for (int y = 0; y <= cells.height; y++) {
        for (int x = 0; x <= cells.width; x++) {
            *next++ = (float)(2.0 * x / cells.width - 1);
            *next++ = (float)(2.0 * y / cells.height - 1);
        }
    }
    glBufferData(GL_ARRAY_BUFFER, (next - positions) * sizeof(float), positions, GL_STATIC_DRAW);
}

static int upload_indices(struct size cells)
{
    int row = cells.width + 1;
    const int corners[] = {0, 1, row, row, 1, row + 1};
    int count = cells.width * cells.height * COUNT(corners);
    AUTO_FREE GLushort *indices = xcalloc(count, sizeof *indices);
    GLushort *next = indices;
    for (int y = 0; y < cells.height; y++)
        for (int x = 0; x < cells.width; x++)
            for (int i = 0; i < COUNT(corners); i++)
                *next++ = y * row + x + corners[i];
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, count * sizeof *indices, indices, GL_STATIC_DRAW);
    return count;
}

static void bind(const struct mesh *mesh)
{
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices);
}

bool mesh_init(struct mesh *mesh, struct size cells, struct error *error)
{
    glGetError(); /* forget any earlier error */
    glGenBuffers(1, &mesh->vertices);
    glGenBuffers(1, &mesh->indices);
    bind(mesh);
    upload_vertices(cells);
    mesh->index_count = upload_indices(cells);
    return glGetError() == GL_NO_ERROR ||
           fail(error, "the GPU has no memory left for a %dx%d grid; use a smaller one",
                cells.width, cells.height);
}

double mesh_bytes(struct size cells)
{
    return 2.0 * sizeof(float) * (cells.width + 1) * (cells.height + 1) +
           6.0 * sizeof(GLushort) * cells.width * cells.height;
}

void mesh_draw(const struct mesh *mesh)
{
    bind(mesh);
    glEnableVertexAttribArray(POSITION_LOCATION);
    glVertexAttribPointer(POSITION_LOCATION, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glDrawElements(GL_TRIANGLES, mesh->index_count, GL_UNSIGNED_SHORT, NULL);
}

void mesh_finish(struct mesh *mesh)
{
    if (mesh->vertices) {
        glDeleteBuffers(1, &mesh->vertices);
        glDeleteBuffers(1, &mesh->indices);
    }
    *mesh = (struct mesh){0};
}
