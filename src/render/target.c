#include "render/target.h"

#include <GLES2/gl2ext.h>

void sampling_apply(struct sampling sampling)
{
    static const GLint shrinking[] = {
        [FILTER_LINEAR] = GL_LINEAR,
        [FILTER_NEAREST] = GL_NEAREST,
        [FILTER_MIPMAP] = GL_LINEAR_MIPMAP_LINEAR,
    };
    GLint edge = sampling.repeat ? GL_REPEAT : GL_CLAMP_TO_EDGE;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, shrinking[sampling.filter]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                    sampling.filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, edge);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, edge);
}

double texture_bytes(struct size size, int channels, enum depth depth, struct sampling sampling)
{
    static const int sample_bytes[] = {[DEPTH_BYTE] = 1, [DEPTH_HALF] = 2, [DEPTH_FLOAT] = 4};
    return (sampling.filter == FILTER_MIPMAP ? 4.0 / 3 : 1) * size.width * size.height * channels *
           sample_bytes[depth];
}

GLuint texture_allocate(struct size size, GLenum format, enum depth depth, struct sampling sampling,
                        struct error *error)
{
    const GLint stored[] = {[DEPTH_BYTE] = (GLint)format,
                            [DEPTH_HALF] = GL_RGBA16F_EXT,
                            [DEPTH_FLOAT] = GL_RGBA32F_EXT};
    GLuint texture;
    glGetError(); /* forget any earlier error */
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    /* Told of this filter first, Mesa allocates all the mipmaps now, where a failure is seen. */
    sampling_apply(sampling);
    glTexImage2D(GL_TEXTURE_2D, 0, stored[depth], size.width, size.height, 0, format,
                 depth == DEPTH_BYTE ? GL_UNSIGNED_BYTE : GL_FLOAT, NULL);
    GLenum fault = glGetError();
    if (fault == GL_NO_ERROR)
        return texture;

    glDeleteTextures(1, &texture);
    GLint limit;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    if (fault == GL_OUT_OF_MEMORY)
        error_set(error, "the GPU has no memory left for a %dx%d picture; use a smaller size",
                  size.width, size.height);
    else
        error_set(error, "%dx%d is beyond this GPU's limit of %d pixels a side; use a smaller size",
                  size.width, size.height, limit);
    return 0;
}

GLuint framebuffer_create(GLuint texture)
{
    GLuint framebuffer = 0;
    if (texture) {
        glGenFramebuffers(1, &framebuffer);
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    }
    return framebuffer;
}

GLuint framebuffer_texture(GLuint framebuffer)
{
    GLint texture = 0;
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    if (framebuffer)
        glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                              GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &texture);
    return texture;
}

bool target_init(struct target *target, struct size size, struct sampling sampling,
                 struct error *error)
{
    return target_init_deep(target, size, sampling, DEPTH_BYTE, error);
}

bool target_init_deep(struct target *target, struct size size, struct sampling sampling,
                      enum depth depth, struct error *error)
{
    *target = (struct target){.texture = texture_allocate(size, GL_RGBA, depth, sampling, error)};
    if (!target->texture)
        return false;
    target->size = size;
    target->framebuffer = framebuffer_create(target->texture);
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
        return true;
    target_finish(target);
    return fail(error, "the GPU cannot draw into a %dx%d picture; use a smaller size", size.width,
                size.height);
}

void target_finish(struct target *target)
{
    if (target->texture) {
        glDeleteFramebuffers(1, &target->framebuffer);
        glDeleteTextures(1, &target->texture);
    }
    *target = (struct target){0};
}

void framebuffer_clear(GLuint framebuffer)
{
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* VC4 stores every tile of a framebuffer that is cleared. With a scissor it touches only the tiles
 * within it, but loads them first, so that pays for less than half the area. */
void placement_clear(const struct placement *placement, struct size whole)
{
    if (2.0 * placement->size.width * placement->size.height < 1.0 * whole.width * whole.height)
        placement_clip(placement, 0, 1);
    framebuffer_clear(placement->framebuffer);
    glDisable(GL_SCISSOR_TEST);
}

void placement_clip(const struct placement *placement, double from, double to)
{
    int first = (int)lround(from * placement->size.height);
    int end = (int)lround(to * placement->size.height);
    glEnable(GL_SCISSOR_TEST);
    glScissor(placement->x, placement->y + first, placement->size.width, end - first);
}

void framebuffer_mix(double share)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glBlendColor(0, 0, 0, (float)share);
}

void framebuffer_add(double weight)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE);
    glBlendColor(0, 0, 0, (float)weight);
}

void framebuffer_lay_over(void)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
}

void framebuffer_blend(double weight, double kept)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_COLOR, GL_CONSTANT_ALPHA);
    glBlendColor((float)weight, (float)weight, (float)weight, (float)kept);
}
