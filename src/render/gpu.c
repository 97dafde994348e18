#include "render/gpu.h"

/* A Pi 4's limit. Holding other GPUs to it keeps a large map from filling their memory. */
enum { LONGEST_TEXTURE_SIDE = 4096 };

bool gpu_init(struct gpu *gpu, struct error *error)
{
    *gpu = (struct gpu){.renderer = (const char *)glGetString(GL_RENDERER)};
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    gpu->textures.longest_side = MIN(limit, LONGEST_TEXTURE_SIDE);

    glDisable(GL_DITHER);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glClearColor(0, 0, 0, 0);
    mesh_init(&gpu->quad, (struct size){1, 1});

    struct shader_pair shaders;
    shader_pair_build_copy(&shaders);
    gpu->copy = program_acquire(&gpu->programs, &shaders, error);
    shader_pair_finish(&shaders);
    return gpu->copy;
}

void gpu_finish(struct gpu *gpu)
{
    program_cache_finish(&gpu->programs);
    mesh_finish(&gpu->quad);
    *gpu = (struct gpu){0};
}

void gpu_copy(const struct gpu *gpu, GLuint texture, const struct placement *placement)
{
    program_use(gpu->copy, placement);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, texture);
    mesh_draw(&gpu->quad);
}
