#include "render/compositor_prepare.h"

#include "render/layer_prepare.h"

enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 double deadline, struct error *error)
{
    compositor_follow(compositor, show);
    if (show->previous) /* three scenes at once would not fit a Pi's memory */
        return PROGRESS_MORE;
    if (!compositor->pending) {
        compositor->pending =
            layer_create(compositor->gpu, show->pending, compositor_picture_size(compositor),
                         compositor->scales, compositor->frame_budget);
        compositor->pending_is_ready = false;
    }
    if (compositor->pending_is_ready)
        return PROGRESS_DONE;

    enum progress progress = layer_prepare(compositor->pending, deadline, error);
    if (progress == PROGRESS_FAILED) {
        layer_destroy(compositor->pending);
        compositor->pending = NULL;
    } else if (progress == PROGRESS_DONE) {
        compositor_warm_up(compositor, compositor->pending);
        compositor->pending_is_ready = true;
    }
    return progress;
}

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show)
{
    if (!layer_plays(compositor->pending, show->pending) || !layer_is_proven(compositor->pending))
        return UNREADY;
    return compositor->pending_is_ready ? READY : PROVEN;
}

bool compositor_catch_up(struct compositor *compositor, const struct show *show,
                         struct error *error)
{
    struct show alone = {.pending = show->current};
    bool ok = compositor_prepare(compositor, &alone, INFINITY, error) == PROGRESS_DONE;
    compositor_follow(compositor, show);
    return ok;
}
