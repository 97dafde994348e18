/* Making a compositor ready for the scene that is to come next. */
#pragma once

#include "render/build_plan.h"
#include "render/compositor.h"

/* How far a compositor has come with the pending scene. */
enum readiness { UNREADY, PROVEN, READY };

/* Does all of the work on show->pending, here and now. While a fade is under way it does nothing,
 * and returns PROGRESS_MORE. */
enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 struct error *error);

/* The same in parts, with layer_prepare between the first two. */

/* The pending layer, which is made anew unless it is this playback's already. */
struct layer *compositor_pending_layer(struct compositor *compositor, struct playback *playback);
/* This draws on the compositor's framebuffer. The plan may be NULL. */
void compositor_make_ready(struct compositor *compositor, const struct build_plan *plan);
void compositor_drop_pending(struct compositor *compositor);

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show);
/* Whether the playback is being drawn, or could be from the next frame. */
bool compositor_has_ready(const struct compositor *compositor, const struct playback *playback);
