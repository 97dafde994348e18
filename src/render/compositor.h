/* Draws a show on one panel: its scenes, faded, dimmed, turned and scaled.
 *
 * Turning happens in the scene's own vertex shader, and fading and dimming in the blend stage of
 * its own last draw. Only enlarging in GL takes a pass of its own. */
#pragma once

#include "render/layer.h"
#include "scene/show.h"

enum scaler { SCALER_NONE, SCALER_PLANE, SCALER_GL };

struct compositor {
    struct gpu *gpu;
    GLuint framebuffer;
    struct size panel;
    int rotation;
    double scale;
    enum scaler scaler;
    struct target small; /* what GL enlarges */

    struct layer *current, *previous, *pending;
    bool pending_is_ready;
    bool stale; /* whatever the layers say, the framebuffer is out of date */
    double fade_drawn, brightness_drawn;
};

void compositor_init(struct compositor *compositor, struct gpu *gpu, GLuint framebuffer,
                     struct size panel, int rotation);
void compositor_finish(struct compositor *compositor);

/* With SCALER_PLANE the picture fills only the top left of the framebuffer. */
bool compositor_set_scale(struct compositor *compositor, double scale, enum scaler scaler,
                          struct error *error);
/* Works on show->pending, as layer_prepare does, once no fade is under way. */
enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 double deadline, struct error *error);
/* Call once a frame, after the show has advanced by `seconds`. */
struct activity compositor_update(struct compositor *compositor, const struct show *show,
                                  double seconds);
void compositor_draw(struct compositor *compositor);
/* The same picture again, as the viewer sees it, filling the target. */
void compositor_draw_upright(const struct compositor *compositor, const struct target *target);

static inline struct size compositor_picture_size(const struct compositor *compositor)
{
    return size_rotated(compositor->panel, compositor->rotation);
}

static inline bool compositor_pending_is_proven(const struct compositor *compositor)
{
    return compositor->pending && layer_is_proven(compositor->pending);
}
