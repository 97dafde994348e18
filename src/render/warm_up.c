#include "render/warm_up.h"

#include "render/caption_texture.h"

static const struct size ONE_PIXEL = {1, 1};

static struct placement begin(GLuint framebuffer)
{
    struct placement placement = {.framebuffer = framebuffer, .size = ONE_PIXEL};
    placement_clip(&placement, 0, 0);
    return placement;
}

/* VC4's driver blocks every context once five jobs are waiting, so none is left waiting. */
static void end(void)
{
    glDisable(GL_BLEND);
    glDisable(GL_SCISSOR_TEST);
    glFinish();
}

/* Mesa clears a strip with a shader of its own. */
void warm_up_context(const struct gpu *gpu)
{
    struct target target;
    if (!target_init(&target, (struct size){2, 2}, (struct sampling){0}, &(struct error){0}))
        return;
    struct placement placement = target_placement(&target);
    placement_clip(&placement, 0, 0.5);
    framebuffer_clear(target.framebuffer);
    gpu_unbind_textures(gpu, &placement);
    end();
    target_finish(&target);
}

void warm_up_mipmaps(const struct layer *layer)
{
    for (int i = 0; i < layer->playback->scene->pass_count; i++) {
        const struct pass *pass = &layer->passes[i];
        if (pass->shown.texture)
            pass_make_mipmaps(pass, &pass->shown);
        if (pass->keeps_keys) {
            pass_make_mipmaps(pass, &pass->before);
            pass_make_mipmaps(pass, &pass->after);
        }
        glFinish();
    }
}

void warm_up_pass(const struct pass *pass)
{
    if (!pass->shown.texture)
        return;
    struct placement placement = begin(pass->shown.framebuffer);
    pass_draw(pass, &placement);
    end();
}

static void warm_up_caption(const struct gpu *gpu, const struct placement *placement)
{
    struct caption_texture caption = {0};
    caption.id = texture_allocate(ONE_PIXEL, GL_LUMINANCE_ALPHA, DEPTH_BYTE, (struct sampling){0},
                                  &(struct error){0});
    caption_texture_draw(&caption, gpu, placement, 1);
    caption_texture_finish(&caption);
}

static void warm_up_picture_in(const struct layer *layer, GLuint framebuffer)
{
    struct placement placement = begin(framebuffer);
    layer_draw(layer, layer->gpu, &placement);
    if (layer_base_pass(layer)) /* as a plane's base is copied, and a preview is shrunk */
        gpu_copy(layer->gpu, layer_base_pass(layer)->shown.texture, &placement);
    framebuffer_blend(0, 1);
    layer_draw(layer, layer->gpu, &placement);
    warm_up_caption(layer->gpu, &placement);
    end();
}

void warm_up_picture(const struct layer *layer)
{
    warm_up_picture_in(layer, 0);
    struct target target;
    if (!target_init(&target, ONE_PIXEL, (struct sampling){0}, &(struct error){0}))
        return;
    warm_up_picture_in(layer, target.framebuffer);
    target_finish(&target);
}

void warm_up_overlay(const struct layer *layer)
{
    struct placement placement = begin(0);
    pass_draw(layer_screen_pass(layer), &placement);
    framebuffer_add(0);
    pass_draw(layer_screen_pass(layer), &placement);
    warm_up_caption(layer->gpu, &placement);
    end();
}
