/* One screen's work on the scene that is to come next, or on the one that the other screens are
 * showing already. It goes on from a timer of its own, whatever the frames are doing. */
#pragma once

#include "display/fence.h"
#include "output/gpu_pool.h"
#include "output/host.h"
#include "output/loading_pace.h"
#include "output/throttle.h"
#include "render/compositor.h"

enum loading_stage {
    LOADING_IDLE,
    LOADING_PLANNING, /* a user's scene is on trial, in another process */
    LOADING_CHOOSING, /* a context, if one is free */
    LOADING_LINKING,  /* on a thread */
    LOADING_READING,  /* its pictures, and all else that can fail */
    LOADING_WARMING,  /* a thread has the driver make its machine code */
    LOADING_DRAWING,  /* each pass but the last, for the first time */
    LOADING_DRAWN,    /* it joins the picture when the next frame begins */
    LOADING_READY,
    LOADING_GIVEN_UP, /* on a scene that works on the other screens */
};

/* What loading needs of its screen. */
struct loading_parts {
    const struct screen_host *host;
    struct output *output;
    struct gpu_pool *pool;
    struct compositor *compositor;
    struct throttle *throttle;
    void (*ask_for_frame)(void *context);
    void *context;
};

struct loading {
    struct loading_parts parts;
    struct timer timer;
    struct loading_pace pace;
    bool has_worked; /* since the last frame began */

    enum loading_stage stage;
    struct playback *playback;
    double began_at;
    struct build_plan *plan; /* NULL if no trial could be run, or a file is missing */
    struct pooled_gpu *pooled;
    struct fence fence; /* after the last strips */
};

void loading_init(struct loading *loading, struct loading_parts parts);
void loading_finish(struct loading *loading);

/* Drops all work, so that the scene is loaded from the start. It leaves the output's context
 * current. */
void loading_reset(struct loading *loading);
/* Call when the show has changed, or is about to. */
void loading_wake(struct loading *loading);

/* The screen calls these for each frame, in this order. */

/* While this is true, the frame is to be put off for a moment. */
bool loading_delays_frame(struct loading *loading, double now);
/* Before the tick. If the player has made the loaded scene current, the compositor and the governor
 * take it up. */
void loading_hand_over(struct loading *loading);
/* After the tick. In the stage LOADING_DRAWN the scene may become the current one. Returns whether
 * the frame shares the GPU or the loop with loading. */
bool loading_begin_frame(struct loading *loading, double interval);
void loading_frame_submitted(struct loading *loading, double due_at);
/* Returns whether the frame came to share them after it had begun. */
bool loading_frame_shown(struct loading *loading, double when);
