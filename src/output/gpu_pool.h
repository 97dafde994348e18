/* A screen's GL contexts, which share their textures. A scene that has to be compiled gets one that
 * no other scene is using, so that a thread can borrow it while the picture goes on. */
#pragma once

#include "output/pooled_gpu.h"
#include "system/timer.h"

/* One for each scene of the default playlist, and one for another variant of any of them. */
enum { GPU_POOL_SIZE = 4 };

struct gpu_pool {
    struct gpu root; /* the output's own context, which is never built and draws no scene */
    struct pooled_gpu items[GPU_POOL_SIZE]; /* zeroed until they are needed */
    unsigned choices;
    struct timer timer; /* takes back those that were abandoned */
};

/* The output's context must be current. */
struct gpu_pool *gpu_pool_create(sd_event *loop, struct egl *screen, bool dithers);
/* Call it once no layer is wanted, and before the output is destroyed. It waits for no thread: the
 * pool lasts until they have ended, and meanwhile egl_shut_down says so. */
void gpu_pool_release(struct gpu_pool *pool);

/* Gives the one that last had these shaders, or else a free one. `plan` may be NULL.
 * PROGRESS_MORE: none is free yet, or an
 * abandoned thread is still at work on the same code. */
enum progress gpu_pool_choose(struct gpu_pool *pool, const struct playback *playback,
                              const struct build_plan *plan, struct pooled_gpu **chosen,
                              struct error *error);
/* Gets back what the contexts still hold of the scenes that have gone. */
void gpu_pool_tidy(struct gpu_pool *pool);
/* For one that was chosen, and is not wanted any more. It may be lent. */
void gpu_pool_give_back(struct gpu_pool *pool, struct pooled_gpu *pooled);
