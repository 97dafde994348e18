#include "render/target.h"

GLuint texture_allocate(struct size size, GLenum format, struct sampling sampling,
                        struct error *error)
{
    static const GLint shrinking[] = {
        [FILTER_LINEAR] = GL_LINEAR,
        [FILTER_NEAREST] = GL_NEAREST,
        [FILTER_MIPMAP] = GL_LINEAR_MIPMAP_LINEAR,
    };
    GLint edge = sampling.repeat ? GL_REPEAT : GL_CLAMP_TO_EDGE;
    GLuint texture;
    glGetError(); /* forget any earlier error */
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, shrinking[sampling.filter]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                    sampling.filter == FILTER_NEAREST ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, edge);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, edge);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, size.width, size.height, 0, format,
                 GL_UNSIGNED_BYTE, NULL);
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

bool target_init(struct target *target, struct size size, struct sampling sampling,
                 struct error *error)
{
    *target = (struct target){.texture = texture_allocate(size, GL_RGBA, sampling, error)};
    if (!target->texture)
        return false;
    target->size = size;
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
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
