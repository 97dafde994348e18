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

void compositor_make_ready(struct compositor *compositor)
{
    pass_capture(
        &compositor->pending->passes[compositor->pending->playback->scene->pass_count - 1]);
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
    enum progress progress =
        layer_prepare(layer, NULL, (struct allowance){INFINITY, INT_MAX}, error);
    if (progress == PROGRESS_DONE)
        compositor_make_ready(compositor);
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
