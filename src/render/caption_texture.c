#include "render/caption_texture.h"

#include <stdlib.h>

#include "caption/lettering.h"

/* A little short of white, and warm, so that it does not outshine the moon. */
static const double INK[] = {0.94, 0.93, 0.90};

void caption_texture_finish(struct caption_texture *texture)
{
    if (texture->id)
        glDeleteTextures(1, &texture->id);
    *texture = (struct caption_texture){0};
}

bool caption_texture_update(struct caption_texture *texture, const struct caption *caption,
                            struct size canvas, struct size picture)
{
    bool was_shown = texture->id;
    if (!caption_is_shown(caption)) {
        caption_texture_finish(texture);
        return was_shown;
    }
    if (texture->version == caption->version && size_equal(texture->canvas, canvas))
        return false;
    caption_texture_finish(texture);
    *texture = (struct caption_texture){.canvas = canvas, .version = caption->version};
    struct lettering lettering = lettering_draw(caption, canvas, picture);
    struct size size = lettering.box.size;
    struct error ignored; /* if memory is short, the next minute tries again */
    if (size.width)
        texture->id =
            texture_allocate(size, GL_LUMINANCE_ALPHA, DEPTH_BYTE, (struct sampling){0}, &ignored);
    if (texture->id) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, GL_LUMINANCE_ALPHA,
                        GL_UNSIGNED_BYTE, lettering.pixels);
        texture->box = lettering.box;
    }
    free(lettering.pixels);
    return true;
}

void caption_texture_draw(const struct caption_texture *texture, const struct gpu *gpu,
                          const struct placement *placement, double brightness)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_ALPHA);
    glBlendColor((float)(brightness * INK[0]), (float)(brightness * INK[1]),
                 (float)(brightness * INK[2]), 1);
    gpu_copy(gpu, texture->id, placement);
    glDisable(GL_BLEND);
}

void caption_texture_draw_over(const struct caption_texture *texture, const struct gpu *gpu,
                               const struct placement *picture, double brightness)
{
    if (!texture->id || !gpu->copy) /* a screen that has had no scene is plain black */
        return;
    struct size canvas = size_rotated(texture->canvas, picture->rotation);
    struct rect box = rect_stretched(rect_rotated(texture->box, texture->canvas, picture->rotation),
                                     canvas, picture->size);
    struct placement placement = *picture;
    placement.x += box.x;
    placement.y += picture->size.height - box.y - box.size.height;
    placement.size = box.size;
    caption_texture_draw(texture, gpu, &placement, brightness);
}
