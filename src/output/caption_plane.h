/* Gives a caption a small plane of its own, above the scene. There it stays sharp at any scale, and
 * is drawn only when it changes. Without one, the compositor draws it in every frame. */
#pragma once

#include "display/output.h"
#include "render/compositor.h"

/* A zeroed one is ready for use. */
struct caption_plane {
    GLuint framebuffer;
    struct size buffer;
    bool is_refused; /* by the display, which is not asked again about this caption */
    enum card_kind card;
    double brightness_drawn; /* NAN while the buffer does not hold the caption */
};

/* Brings the compositor's caption up to date, and settles who draws it. Returns where its plane is
 * to be, or an empty rectangle. The caption may be NULL. */
struct rect caption_plane_plan(struct caption_plane *plane, struct output *output,
                               struct compositor *compositor, const struct caption *caption,
                               bool is_allowed);
/* Draws and submits it, if it has changed. That leaves its surface in use. */
bool caption_plane_paint(struct caption_plane *plane, struct output *output,
                         const struct compositor *compositor, struct error *error);
