/* Making a compositor ready for the scene that is to come next. */
#pragma once

#include "render/compositor.h"

/* How far a compositor has come with the pending scene. */
enum readiness { UNREADY, PROVEN, READY };

/* Works on show->pending, as layer_prepare does, once no fade is under way. */
enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 double deadline, struct error *error);
enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show);
/* For a screen that joins a show under way: makes show->current wholly ready, with no fade. */
bool compositor_catch_up(struct compositor *compositor, const struct show *show,
                         struct error *error);
