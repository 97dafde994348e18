#include "output/loading.h"

#include "render/compositor_prepare.h"

static const double LOADING_SHARE = 0.3; /* of a frame's interval */
static const double DRAWING_SHARE = 0.7; /* likewise, for a user's scene by its trial */

bool loading_step(struct loading *loading, double now, double interval, bool is_scale_automatic)
{
    const struct show *show = loading->show;
    if (!show->pending)
        return false;
    bool is_at_work = !show->previous;
    /* With nothing on the screen there are no frames to keep, and the first should come soon. */
    double deadline = show->current ? now + LOADING_SHARE * interval : INFINITY;
    struct error error;
    loading->compositor->frame_budget = is_scale_automatic ? DRAWING_SHARE * interval : 0;
    if (compositor_prepare(loading->compositor, show, deadline, &error) == PROGRESS_FAILED)
        player_inbox_send(loading->player,
                          (struct player_event){.type = EVENT_FAILED, .cause = error.text});
    else
        loading->progress(loading->context);
    return is_at_work;
}
