/* One screen's work on the scene that is to come next, or on the one that the other screens are
 * showing already. It goes on from a timer of its own, whatever the frames are doing. */
#pragma once

#include "display/fence.h"
#include "output/loading_pace.h"
#include "player/event.h"
#include "render/compositor.h"
#include "trial/workers.h"

enum loading_stage {
    LOADING_IDLE,
    LOADING_PLANNING, /* a user's scene is on trial, in another process */
    LOADING_LINKING,  /* on a thread */
    LOADING_READING,  /* its pictures, and all else that can fail */
    LOADING_DRAWING,  /* each pass but the last, for the first time */
    LOADING_DRAWN,    /* the last draws on the screen, so it has to wait for a frame to begin */
    LOADING_READY,
    LOADING_GIVEN_UP, /* on a scene that works on the other screens */
};

/* What loading needs of its screen. */
struct loading_ops {
    /* Makes the context current, and brings the compositor up to date with the show. */
    void (*enter)(void *screen);
    void (*ask_for_frame)(void *screen);
    void (*progress)(void *screen);
    /* `is_pending` is false for a scene that the other screens are showing. */
    void (*failed)(void *screen, const char *cause, bool is_pending);
};

struct loading_parts {
    struct compositor *compositor;
    const struct egl *egl;
    const struct show *show;
    struct player_inbox player;
    struct workers *workers; /* with NULL, everything is done on the loop */
    const struct loading_ops *ops;
    void *screen;
};

struct loading {
    struct loading_parts parts;
    struct timer timer;
    struct loading_pace pace;
    bool has_worked; /* since the last frame began */

    enum loading_stage stage;
    struct playback *playback;
    double began_at;
    struct build_plan *plan; /* NULL if the scene is to be compiled and tried on the loop */
    struct link_job *link_job;
    struct fence fence; /* after the last strips */
};

void loading_init(struct loading *loading, sd_event *loop, struct loading_parts parts);
/* It may change the current context. */
void loading_finish(struct loading *loading);

/* Call when the show has changed, or is about to. */
void loading_wake(struct loading *loading);

/* The screen calls these for each frame, in this order. */

/* While this is true, the frame is to be put off for a moment. */
bool loading_delays_frame(struct loading *loading, double now);
/* After the tick. In the stage LOADING_DRAWN it draws on framebuffer 0, and the scene may become
 * the current one. Returns whether the frame shares the GPU or the loop with loading. */
bool loading_begin_frame(struct loading *loading, double interval);
void loading_frame_submitted(struct loading *loading, double due_at);
/* Returns whether the frame came to share them after it had begun. */
bool loading_frame_shown(struct loading *loading, double when);
