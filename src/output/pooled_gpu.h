/* A GL context for scenes to be drawn in, and the thread that borrows it to compile them.
 *
 * The Pi's drivers keep machine code for each context, and VC4's has no cache on disk. So the only
 * way to make it off the loop is to make it in the very context that will draw. A thread cannot be
 * stopped, so a plan must be known to compile in good time. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "display/stand_in.h"
#include "render/layer.h"

struct pooled_gpu {
    struct egl egl;
    struct gpu gpu;     /* which the first job fills in */
    struct gpu *root;   /* NULL while it is closed */
    bool is_chosen;     /* for the load that is under way */
    unsigned chosen_at; /* by the pool's count */

    /* What it was last given to link. */
    struct scene *scene;
    struct value values[PARAMETER_LIMIT];
    struct build_plan *plan; /* may be NULL */
    bool is_warm;            /* it has all the machine code for that */

    /* While it is lent, the loop leaves `gpu`, `plan` and these alone, but for the atomics. */
    bool is_lent;
    pthread_t thread;
    _Atomic clockid_t thread_clock;
    atomic_bool is_abandoned;
    struct layer *layer;
    struct stand_in screen, overlay;
    struct error error; /* why `gpu` could not be filled in */
};

/* `root` is the screen's own context. `pooled` is zeroed, and must not move. */
bool pooled_gpu_open(struct pooled_gpu *pooled, struct gpu *root, struct error *error);
/* It must be neither lent nor in use. Accepts a zeroed one, and leaves it so. */
void pooled_gpu_close(struct pooled_gpu *pooled);

/* These two lend it to a thread. It must not be the current context. */

/* Puts the plan's programs in its cache, but for any that cannot be linked. The plan may be NULL.
 * A built-in scene's is made by the thread, as even that would be too long a step for the loop. */
void pooled_gpu_link(struct pooled_gpu *pooled, const struct playback *playback,
                     struct build_plan *plan);
/* Makes the machine code for its only layer, which is proven and was built from that plan. */
void pooled_gpu_warm_up(struct pooled_gpu *pooled, struct layer *layer, bool has_planes);

/* Takes it back if the thread has ended, and never waits. That may change the current context. */
enum progress pooled_gpu_poll(struct pooled_gpu *pooled, struct error *error);
/* Whether the thread has already done seconds of work. */
bool pooled_gpu_is_prolonged(const struct pooled_gpu *pooled);
/* The thread will stop after the shader that it is working on. */
void pooled_gpu_abandon(struct pooled_gpu *pooled);

/* Whether what it was last given has the same shaders. */
bool pooled_gpu_is_for(const struct pooled_gpu *pooled, const struct playback *playback);
