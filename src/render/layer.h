/* One playing scene on the GPU. Its context need not be the current one, as long as the two share
 * their textures. */
#pragma once

#include "render/build_plan.h"
#include "render/keys.h"
#include "render/pass_targets.h"
#include "render/texture_set.h"
#include "render/wiring.h"

enum layer_loan { LAYER_OWN, LAYER_LENT, LAYER_DROPPED };

struct layer {
    struct gpu *gpu;
    enum layer_loan loan;
    struct playback *playback;
    struct size screen; /* as the viewer sees it, at full scale */
    struct scales scales;
    struct frame_uniforms uniforms;
    double stepped_at;   /* the scene's time at the last frame */
    unsigned feed_jumps; /* likewise */

    /* A scene that reads its last frame would forget it at a new scale, so it keeps its first. */
    bool has_feedback;
    double frame_budget;  /* seconds, or 0 for no limit */
    double fitting_scale; /* at which its trial says that it keeps to that; 0 if it had none */
    double trial_seconds; /* for a frame at full size */

    struct texture_set textures;
    struct pass_spec specs[PASS_LIMIT]; /* the scene's, as they are for this GPU */
    struct pass passes[PASS_LIMIT];
    struct keys keys;
    struct strings warnings;
    double bytes; /* on the GPU, at most; 0 until it has passed the memory limit */

    /* How far preparing has come. */
    int passes_built, passes_probed, passes_drawn;
    bool has_targets;
};

/* What a frame's update found. */
struct activity {
    bool changed;      /* the picture is not what was last drawn */
    bool busy;         /* work is under way that needs the next frame too */
    bool in_slow_pass; /* some of that work is a slow pass's, and not a key's */
    bool redrawing;    /* a share of a routine redraw was done, which could be done more slowly */
};

/* How much may be done in one call. One step is taken even if the deadline has passed. */
struct allowance {
    double deadline;    /* on the monotonic clock */
    int strips;         /* for the GPU. With none, it stops once the layer is proven. */
    bool halves_strips; /* the GPU has little to spare */
};

struct layer *layer_create(struct gpu *gpu, struct playback *playback, struct size screen,
                           struct scales scales, double frame_budget);
void layer_destroy(struct layer *layer);

/* Between these two, a thread may read the layer. It then keeps its scales, and layer_destroy takes
 * effect only when it is taken back. No other call may be made. */
struct layer *layer_lend(struct layer *layer);
void layer_take_back(struct layer *layer);

/* Builds the passes, loads the pictures, and draws each pass but the last. With a plan whose
 * programs are in the cache it compiles nothing. With NULL it compiles, and probes each pass of a
 * user's scene. */
enum progress layer_prepare(struct layer *layer, const struct build_plan *plan,
                            struct allowance allowance, struct error *error);
/* Whether its pictures and passes would keep to the memory limit on this screen. It needs the
 * passes built and the pictures measured. */
bool layer_fits_memory(const struct layer *layer, struct size screen, struct scales scales,
                       struct error *error);
/* Whether every step that can fail has succeeded. */
bool layer_is_proven(const struct layer *layer);

/* Of the pass's target, as the viewer sees it. */
struct size layer_pass_size(const struct layer *layer, const struct pass *pass,
                            struct scales scales);
/* Resizes the passes. On failure some keep their size. */
bool layer_set_scales(struct layer *layer, struct scales scales, struct error *error);
/* Draws every pass but the last, where it is due. */
struct activity layer_update(struct layer *layer, double seconds, struct redraw_pace pace);

/* The whole picture in GL takes these two. The first draws an overlay, if there is one, into its
 * target. The second is one draw, which the caller may blend. It is made in the current context,
 * which is `gpu`'s, and which must be the layer's own unless the scene has an overlay. */
void layer_draw_overlay(const struct layer *layer);
void layer_draw(const struct layer *layer, const struct gpu *gpu,
                const struct placement *placement);

static inline const struct pass *layer_screen_pass(const struct layer *layer)
{
    return &layer->passes[layer->playback->scene->pass_count - 1];
}

/* What the last pass is laid over, or NULL if that is not an overlay. */
static inline const struct pass *layer_base_pass(const struct layer *layer)
{
    const struct scene *scene = layer->playback->scene;
    return scene->has_overlay_pass ? &layer->passes[scene->base_pass] : NULL;
}

/* Accepts NULL. */
static inline bool layer_plays(const struct layer *layer, const struct playback *playback)
{
    return layer && layer->playback == playback;
}
