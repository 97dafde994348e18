/* Draws a show on one panel: its scenes, faded, dimmed, turned and scaled.
 *
 * Turning happens in the scene's own vertex shader, and fading and dimming in the blend stage of
 * its own last draw. Only enlarging in GL takes a pass of its own. render/planes.h has the other
 * way to draw a compositor's scene, which leaves the composing to the display. */
#pragma once

#include "display/geometry.h"
#include "render/caption_texture.h"
#include "render/layer.h"
#include "scene/show.h"

enum scaler { SCALER_NONE, SCALER_PLANE, SCALER_GL };

/* How far a compositor has come with the pending scene. */
enum readiness { UNREADY, PROVEN, READY };

struct compositor {
    struct gpu *gpu; /* the current scene's, once there is one */
    GLuint framebuffer;
    struct geometry geometry;
    int rotation;
    struct scales scales;
    int redraw_slowdown;
    double interval;     /* between frames when all is well; 0 for however long the last one took */
    double frame_budget; /* seconds of the GPU's that a new scene should keep to; 0 for any */
    bool is_film;        /* see struct redraw_pace */
    enum scaler scaler;
    bool has_backlight;  /* that dims, so the picture darkens only at the very end */
    struct target small; /* what GL enlarges */

    struct caption_texture caption;
    bool draws_caption; /* otherwise it has a plane of its own */

    struct layer *current, *previous, *pending;
    enum readiness pending_readiness;
    bool has_lost_scene; /* with none to follow it, so black has to be drawn */
    bool stale;          /* whatever the layers say, the framebuffer is out of date */
    bool base_is_stale;  /* and it does not hold the current scene's base either, of any age */
    double fade_drawn, brightness_drawn;
};

void compositor_init(struct compositor *compositor, struct gpu *gpu, GLuint framebuffer,
                     struct geometry geometry, int rotation);
void compositor_finish(struct compositor *compositor);

/* With SCALER_PLANE the picture fills only the top left of the framebuffer. */
bool compositor_set_scales(struct compositor *compositor, struct scales scales, enum scaler scaler,
                           struct error *error);

/* Does all of the work on show->pending, here and now. While a fade is under way it does nothing,
 * and returns PROGRESS_MORE. */
enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 struct error *error);

/* The same in steps, with layer_prepare between the first two. */

/* The pending layer, which is made anew unless it is this playback's in this context already. */
struct layer *compositor_pending_layer(struct compositor *compositor, struct gpu *gpu,
                                       struct playback *playback);
void compositor_make_ready(struct compositor *compositor);
void compositor_drop_pending(struct compositor *compositor);

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show);
/* Whether the playback could be drawn from the next frame, and is not being drawn yet. */
bool compositor_has_pending_ready(const struct compositor *compositor,
                                  const struct playback *playback);

/* Takes up the pending layer if its scene has become current, and drops those that have gone. */
void compositor_follow(struct compositor *compositor, const struct show *show);
/* Call once a frame, after the show has advanced by `seconds`. */
struct activity compositor_update(struct compositor *compositor, const struct show *show,
                                  double seconds);
void compositor_draw(struct compositor *compositor);
/* The same picture again, as the viewer sees it, filling the target. */
void compositor_draw_upright(const struct compositor *compositor, const struct target *target);

/* The part of the framebuffer that the finished picture fills. */
struct placement compositor_on_panel(const struct compositor *compositor);

/* As the viewer sees it, at full scale. */
static inline struct size compositor_picture_size(const struct compositor *compositor)
{
    return size_rotated(compositor->geometry.picture, compositor->rotation);
}

/* At the present scale, and not turned. */
static inline struct size compositor_drawn_size(const struct compositor *compositor)
{
    return size_scaled(compositor->geometry.picture, compositor->scales.picture);
}
