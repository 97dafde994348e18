#include "output/preview.h"

/* A linear filter reads 2x2 texels. Straight from 1920 pixels to 640 it would miss most stars, so
 * the picture goes by way of 960. */
static const double OVERSAMPLING = 1.5;

/* An overlay pass drifts too slowly for the seams between its strips to show. */
enum { OVERLAY_STRIPS = 4, LARGE_STRIPS = 6 };

/* Makes the target if there is none yet. */
static bool prepare(struct target *target, const struct compositor *compositor, double factor,
                    struct error *error)
{
    struct size size =
        size_within(compositor_picture_size(compositor), (int)(factor * PREVIEW_SIDE));
    return target->texture || target_init(target, size, (struct sampling){0}, error);
}

static void draw_last_pass(const struct layer *layer, const struct target *target, double strip,
                           int strips)
{
    struct placement placement = target_placement(target);
    if (strip == 0)
        framebuffer_clear(target->framebuffer);
    placement_clip(&placement, strip / strips, (strip + 1) / strips);
    pass_draw(layer_screen_pass(layer), &placement);
    glDisable(GL_SCISSOR_TEST);
}

static void compose_strip(const struct layer *layer, const struct target *overlay,
                          const struct target *target, double strip)
{
    struct placement placement = target_placement(target);
    placement_clip(&placement, strip / LARGE_STRIPS, (strip + 1) / LARGE_STRIPS);
    gpu_compose(layer->gpu, &layer_base_pass(layer)->shown, overlay->texture, &placement);
    glDisable(GL_SCISSOR_TEST);
}

static void draw_clock(const struct compositor *compositor, const struct target *target)
{
    struct placement placement = target_placement(target);
    if (!compositor->caption.look.card)
        caption_texture_draw_over(&compositor->caption, compositor->gpu, &placement, 1);
}

enum progress preview_step(struct preview *preview, const struct compositor *compositor,
                           struct target *picture, struct error *error)
{
    const struct layer *layer = compositor->current;
    if (!prepare(picture, compositor, 1, error))
        return PROGRESS_FAILED;
    if (!layer_base_pass(layer)) { /* it may move quickly, and would tear */
        draw_last_pass(layer, picture, 0, 1);
        draw_clock(compositor, picture);
        return PROGRESS_DONE;
    }
    if (!prepare(&preview->large, compositor, OVERSAMPLING, error))
        return PROGRESS_FAILED;
    int step = preview->steps_done++;
    if (step < OVERLAY_STRIPS) {
        /* The picture holds the overlay pass until the last step. */
        draw_last_pass(layer, picture, step, OVERLAY_STRIPS);
    } else if (step < OVERLAY_STRIPS + LARGE_STRIPS) {
        compose_strip(layer, picture, &preview->large, step - OVERLAY_STRIPS);
    } else {
        draw_clock(compositor, &preview->large);
        gpu_copy_target(compositor->gpu, &preview->large, picture);
        return PROGRESS_DONE;
    }
    return PROGRESS_MORE;
}

void preview_finish(struct preview *preview)
{
    target_finish(&preview->large);
    *preview = (struct preview){0};
}
