/* Draws a show on one panel: its scenes, faded, dimmed, turned and scaled.
 *
 * Turning happens in the scene's own vertex shader, and fading and dimming in the blend stage of
 * its own last draw. Only enlarging in GL takes a pass of its own. */
#pragma once

#include "render/layer.h"
#include "scene/show.h"

enum scaler { SCALER_NONE, SCALER_PLANE, SCALER_GL };

/* How far a compositor has come with the pending scene. */
enum readiness { UNREADY, PROVEN, READY };

struct compositor {
    struct gpu *gpu;
    GLuint framebuffer;
    struct size panel;
    int rotation;
    double scale;
    double frame_budget; /* seconds of the GPU's that a new scene should keep to; 0 for any */
    enum scaler scaler;
    bool has_backlight;  /* that dims, so the picture darkens only at the very end */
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
enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show);
/* For a screen that joins a show under way: makes show->current wholly ready, with no fade. */
bool compositor_catch_up(struct compositor *compositor, const struct show *show,
                         struct error *error);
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
