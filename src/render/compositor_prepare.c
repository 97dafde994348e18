#include "render/compositor_prepare.h"

#include <limits.h>

#include "render/layer_prepare.h"

void compositor_drop_pending(struct compositor *compositor)
{
    layer_destroy(compositor->pending);
    compositor->pending = NULL;
    compositor->pending_is_ready = false;
}

struct layer *compositor_pending_layer(struct compositor *compositor, struct playback *playback)
{
    if (!layer_plays(compositor->pending, playback)) {
        compositor_drop_pending(compositor);
        compositor->pending =
            layer_create(compositor->gpu, playback, compositor_picture_size(compositor),
                         compositor->scales, compositor->frame_budget);
    }
    return compositor->pending;
}

/* A change of scale may move a scene from the framebuffer to a texture, or back, which takes other
 * machine code. Now, and in the trial's order, the cache has that. */
static void warm_up_at_any_scale(const struct compositor *compositor)
{
    struct compositor view = *compositor;
    view.scaler = SCALER_NONE;
    compositor_warm_up(&view, compositor->pending);
    struct error ignored;
    if (!target_init(&view.small, (struct size){1, 1}, (struct sampling){0}, &ignored))
        return;
    view.scaler = SCALER_GL;
    compositor_warm_up(&view, compositor->pending);
    target_finish(&view.small);
}

/* llvmpipe has been seen to miss its cache for a shader's second state, whichever that is. So the
 * first two write no colour, and take little compiling. */
static void warm_up_from_cache(const struct compositor *compositor)
{
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    warm_up_at_any_scale(compositor);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    warm_up_at_any_scale(compositor);
}

void compositor_make_ready(struct compositor *compositor, const struct build_plan *plan)
{
    pass_capture(
        &compositor->pending->passes[compositor->pending->playback->scene->pass_count - 1]);
    if (plan && plan->is_cached)
        warm_up_from_cache(compositor);
    else
        compositor_warm_up(compositor, compositor->pending);
    compositor->pending_is_ready = compositor->base_is_stale = true;
}

enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 struct error *error)
{
    compositor_follow(compositor, show);
    if (show->previous) /* three scenes at once would not fit a Pi's memory */
        return PROGRESS_MORE;
    struct layer *layer = compositor_pending_layer(compositor, show->pending);
    enum progress progress = layer_prepare(
        layer, NULL, (struct allowance){.deadline = INFINITY, .strips = INT_MAX}, error);
    if (progress == PROGRESS_DONE)
        compositor_make_ready(compositor, NULL);
    else
        compositor_drop_pending(compositor);
    return progress;
}

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show)
{
    if (!layer_plays(compositor->pending, show->pending) || !layer_is_proven(compositor->pending))
        return UNREADY;
    return compositor->pending_is_ready ? READY : PROVEN;
}

bool compositor_has_ready(const struct compositor *compositor, const struct playback *playback)
{
    return layer_plays(compositor->current, playback) ||
           (layer_plays(compositor->pending, playback) && compositor->pending_is_ready);
}
