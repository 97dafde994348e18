/* One playing scene on the GPU. */
#pragma once

#include "render/pass.h"
#include "render/texture_set.h"
#include "render/wiring.h"

struct layer {
    struct gpu *gpu;
    struct playback *playback;
    struct size screen; /* as the viewer sees it, at full scale */
    double scale;
    struct frame_uniforms uniforms;
    double stepped_at; /* the scene's time at the last frame */

    /* A scene that reads its last frame would forget it at a new scale, so it keeps its first. */
    bool has_feedback;
    double frame_budget;  /* seconds, or 0 if there is no hurry */
    double fitting_scale; /* at which its trial says that it keeps to that; 0 if it had none */
    double trial_seconds; /* for a frame at full size */

    struct texture_set textures;
    struct pass passes[PASS_LIMIT];

    /* How far preparing has come. */
    int passes_built, passes_tried, passes_drawn;
    bool has_targets;
};

/* What a frame's update found. */
struct activity {
    bool changed; /* the picture is not what was last drawn */
    bool busy;    /* work is under way that needs the next frame too */
};

struct layer *layer_create(struct gpu *gpu, struct playback *playback, struct size screen,
                           double scale, double frame_budget);
void layer_destroy(struct layer *layer);

/* Compiles, loads and draws the slow passes until `deadline` on the monotonic clock, giving the
 * GPU a few strips at most. With a deadline of INFINITY it does everything. */
enum progress layer_prepare(struct layer *layer, double deadline, struct error *error);
/* Whether all that can fail is behind it. */
bool layer_is_proven(const struct layer *layer);
/* Resizes the passes that are drawn each frame. On failure they keep their size. */
bool layer_set_scale(struct layer *layer, double scale, struct error *error);
/* Draws every pass but the screen's, where it is due. */
struct activity layer_update(struct layer *layer, double seconds);

static inline const struct pass *layer_screen_pass(const struct layer *layer)
{
    return &layer->passes[layer->playback->scene->pass_count - 1];
}
