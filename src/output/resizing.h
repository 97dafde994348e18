/* Follows an output whose size changes, as a window's does, without a gap in the picture.
 *
 * While the size is changing, the picture keeps its shape and is fitted into the output. Once the
 * size is steady, the scene is made ready afresh, and the old picture plays on until it is. */
#pragma once

#include "output/loading.h"
#include "output/painter.h"

/* One that has only its first three members set has nothing to do. The output's context must be
 * current for every call. */
struct resizing {
    struct painter *painter; /* the screen's own */
    struct loading *loading;
    struct events *events;

    double steady_at; /* when the size will count as steady; 0 if it does already */
    struct compositor old_compositor;
    struct painter old_painter;
};

/* Call at the start of each frame. */
void resizing_follow_output(struct resizing *resizing, double now);
/* Configures both painters, and returns the one that is to draw this frame. The old picture is
 * freed once the new one is ready. */
struct painter *resizing_choose_painter(struct resizing *resizing,
                                        const struct painter_settings *settings);
void resizing_finish(struct resizing *resizing);

static inline bool resizing_has_old_picture(const struct resizing *resizing)
{
    return resizing->old_compositor.current;
}

static inline bool resizing_is_under_way(const struct resizing *resizing)
{
    return resizing->steady_at > 0 || resizing_has_old_picture(resizing);
}
