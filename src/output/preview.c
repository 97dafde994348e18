#include "output/preview.h"

/* A linear filter reads 2x2 texels. Straight from 1920 pixels to 640 it would miss most stars, so
 * the picture goes by way of 960. */
static const double OVERSAMPLING = 1.5;

/* Composing reads all of a full-size base, which is the costly part. */
enum { STRIPS = 6 };

static struct size size_of(const struct compositor *compositor, double factor)
{
    return size_within(compositor_picture_size(compositor), (int)(factor * PREVIEW_SIDE));
}

static bool draw_last_pass(const struct compositor *compositor, struct target *target,
                           struct error *error)
{
    if (!target_init(target, size_of(compositor, 1), (struct sampling){0}, error))
        return false;
    struct placement placement = target_placement(target);
    framebuffer_clear(target->framebuffer);
    pass_draw(layer_screen_pass(compositor->current), &placement);
    return true;
}

static void draw_caption(const struct compositor *compositor, const struct target *target)
{
    struct placement placement = target_placement(target);
    if (!compositor->caption.look.is_card)
        caption_texture_draw_over(&compositor->caption, compositor->gpu, &placement, 1);
}

static bool compose_strip(struct preview *preview, const struct compositor *compositor,
                          double strip, struct error *error)
{
    if (!preview->large.texture && !target_init(&preview->large, size_of(compositor, OVERSAMPLING),
                                                (struct sampling){0}, error))
        return false;
    struct placement placement = target_placement(&preview->large);
    placement_clip(&placement, strip / STRIPS, (strip + 1) / STRIPS);
    gpu_compose(compositor->gpu, &layer_base_pass(compositor->current)->shown,
                preview->overlay.texture, &placement);
    glDisable(GL_SCISSOR_TEST);
    if (strip == STRIPS - 1)
        draw_caption(compositor, &preview->large);
    return true;
}

enum progress preview_step(struct preview *preview, const struct compositor *compositor,
                           struct target *picture, struct error *error)
{
    int step = preview->steps_done++;
    if (!layer_base_pass(compositor->current)) {
        if (!draw_last_pass(compositor, picture, error))
            return PROGRESS_FAILED;
        draw_caption(compositor, picture);
        return PROGRESS_DONE;
    }
    if (step <= STRIPS) {
        bool ok = step ? compose_strip(preview, compositor, step - 1, error)
                       : draw_last_pass(compositor, &preview->overlay, error);
        return ok ? PROGRESS_MORE : PROGRESS_FAILED;
    }
    if (!target_init(picture, size_of(compositor, 1), (struct sampling){0}, error))
        return PROGRESS_FAILED;
    gpu_copy_target(compositor->gpu, &preview->large, picture);
    return PROGRESS_DONE;
}

void preview_finish(struct preview *preview)
{
    target_finish(&preview->overlay);
    target_finish(&preview->large);
    *preview = (struct preview){0};
}
