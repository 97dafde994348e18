#include "objects.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

enum { RGBA = 4 };

static struct known_texture textures[OBJECT_LIMIT];
static struct known_buffer buffers[OBJECT_LIMIT];
static uint64_t textures_made;
static double upload_bytes;

struct known_texture *objects_texture(unsigned id)
{
    return &textures[id % OBJECT_LIMIT];
}

const struct known_buffer *objects_buffer(unsigned id)
{
    return &buffers[id % OBJECT_LIMIT];
}

struct job_target objects_target(void)
{
    if (!gl_integer(GL_FRAMEBUFFER_BINDING)) {
        GLint box[4];
        glGetIntegerv(GL_VIEWPORT, box);
        return (struct job_target){0, {box[0] + box[2], box[1] + box[3]}};
    }
    GLint id = 0;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                          GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &id);
    return (struct job_target){id, objects_texture(id)->size};
}

WRAP(glReadPixels, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
     void *pixels)
{
    jobs_flush();
    __real_glReadPixels(x, y, width, height, format, type, pixels);
}

static uint8_t *copy_largest_level(unsigned id)
{
    const struct known_texture *texture = objects_texture(id);
    size_t count = (size_t)MAX(texture->size.width * texture->size.height, 1);
    uint8_t *texels = xcalloc(count, RGBA);
    if (texture->uploaded)
        return memcpy(texels, texture->uploaded, count * RGBA);
    if (texture->texel_bytes != RGBA)
        return texels;
    GLuint bound = gl_integer(GL_FRAMEBUFFER_BINDING);
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, id, 0);
    __real_glReadPixels(0, 0, texture->size.width, texture->size.height, GL_RGBA, GL_UNSIGNED_BYTE,
                        texels);
    glBindFramebuffer(GL_FRAMEBUFFER, bound);
    glDeleteFramebuffers(1, &framebuffer);
    return texels;
}

static uint8_t *halve(const uint8_t *from, struct size size)
{
    struct size half = mipmap_size(size, 1);
    uint8_t *texels = xcalloc((size_t)half.width * half.height, RGBA);
    uint8_t *next = texels;
    for (int y = 0; y < half.height; y++) {
        const uint8_t *lower = from + (size_t)RGBA * size.width * 2 * y;
        const uint8_t *upper = size.height > 1 ? lower + (size_t)RGBA * size.width : lower;
        for (int x = 0; x < half.width; x++) {
            int left = RGBA * 2 * x;
            int right = size.width > 1 ? left + RGBA : left;
            for (int c = 0; c < RGBA; c++)
                *next++ =
                    (lower[left + c] + lower[right + c] + upper[left + c] + upper[right + c] + 2) /
                    4;
        }
    }
    return texels;
}

const uint8_t *objects_texels(unsigned id, int level)
{
    struct known_texture *texture = objects_texture(id);
    assert(!texture->is_never_read);
    if (texture->levels[level])
        return texture->levels[level];
    if (level == 0)
        return texture->levels[0] = copy_largest_level(id);
    struct size above = mipmap_size(texture->size, level - 1);
    return texture->levels[level] = halve(objects_texels(id, level - 1), above);
}

void objects_texture_changed(unsigned id)
{
    uint8_t **levels = objects_texture(id)->levels;
    for (int i = 0; i < LEVEL_LIMIT; i++) {
        free(levels[i]);
        levels[i] = NULL;
    }
}

double objects_texture_bytes(void)
{
    double bytes = 0;
    for (int i = 0; i < OBJECT_LIMIT; i++)
        bytes += box_area(box_of_size(textures[i].size)) * textures[i].texel_bytes *
                 (textures[i].has_mipmaps ? 4.0 / 3 : 1);
    return bytes;
}

double objects_take_upload_bytes(void)
{
    double taken = upload_bytes;
    upload_bytes = 0;
    return taken;
}

/* The CPU reads each byte and writes it in the GPU's order. Rows have no padding. Only
 * level 0 is kept, as objects_texels makes the others from it. */
static void upload(unsigned id, int level, struct box box, const uint8_t *from)
{
    struct known_texture *texture = objects_texture(id);
    int step = texture->texel_bytes;
    upload_bytes += 2 * box_area(box) * step;
    jobs_write(id);
    if (level > 0)
        return;
    if (!texture->uploaded)
        texture->uploaded = xcalloc((size_t)texture->size.width * texture->size.height, RGBA);
    for (int y = box.bottom; y < box.top; y++) {
        uint8_t *to = texture->uploaded + (size_t)RGBA * (y * texture->size.width + box.left);
        for (int x = box.left; x < box.right; x++, from += step, to += RGBA) {
            const uint8_t grey[RGBA] = {*from, *from, *from, step == 2 ? from[1] : 255};
            memcpy(to, step == RGBA ? from : grey, RGBA);
        }
    }
    objects_texture_changed(id);
}

static void forget(unsigned id)
{
    jobs_renew(id);
    objects_texture_changed(id);
    free(objects_texture(id)->uploaded);
    *objects_texture(id) = (struct known_texture){0};
}

WRAP(glTexImage2D, GLenum target, GLint level, GLint internal, GLsizei width, GLsizei height,
     GLint border, GLenum format, GLenum type, const void *pixels)
{
    __real_glTexImage2D(target, level, internal, width, height, border, format, type, pixels);
    unsigned id = gl_integer(GL_TEXTURE_BINDING_2D);
    if (level > 0) {
        objects_texture(id)->has_mipmaps = true;
        return;
    }
    forget(id);
    *objects_texture(id) = (struct known_texture){
        .size = {width, height},
        .texel_bytes = format == GL_RGBA ? RGBA : 1 + (format == GL_LUMINANCE_ALPHA),
        .serial = ++textures_made};
    if (pixels)
        upload(id, level, (struct box){0, 0, width, height}, pixels);
}

WRAP(glTexSubImage2D, GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
     GLenum format, GLenum type, const void *pixels)
{
    __real_glTexSubImage2D(target, level, x, y, width, height, format, type, pixels);
    upload(gl_integer(GL_TEXTURE_BINDING_2D), level, (struct box){x, y, x + width, y + height},
           pixels);
}

WRAP(glDeleteTextures, GLsizei count, const GLuint *names)
{
    __real_glDeleteTextures(count, names);
    for (int i = 0; i < count; i++)
        forget(names[i]);
}

WRAP(glBufferData, GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    __real_glBufferData(target, size, data, usage);
    unsigned id = gl_integer(target == GL_ARRAY_BUFFER ? GL_ARRAY_BUFFER_BINDING
                                                       : GL_ELEMENT_ARRAY_BUFFER_BINDING);
    struct known_buffer *buffer = &buffers[id % OBJECT_LIMIT];
    *buffer = (struct known_buffer){memcpy(xrealloc(buffer->data, size), data, size), size};
}
