/* One screen's work on the scene that is to come next. */
#pragma once

#include "player/event.h"
#include "render/compositor.h"

struct loading {
    struct compositor *compositor;
    const struct show *show;
    struct player_inbox player;      /* hears of a failure */
    void (*progress)(void *context); /* hears of anything else */
    void *context;
};

/* Does a frame's share, if a scene is pending. `is_scale_automatic` says that a user's scene is to
 * be timed against the frames' interval. Returns whether the frame had to share its time. */
bool loading_step(struct loading *loading, double now, double interval, bool is_scale_automatic);
