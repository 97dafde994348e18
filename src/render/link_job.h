/* Compiles and links a plan's programs on a thread, in a GL context that shares its programs with
 * the screen's. A thread cannot be stopped, so the plan must be known to compile in good time.
 *
 * That is the only way to do this work elsewhere on VC4, which has no cache on disk and, for that
 * reason, no program binaries. The other drivers find the trial's result in their cache. */
#pragma once

#include "display/egl.h"
#include "render/build_plan.h"
#include "system/timer.h"

struct link_job;

/* `egl` must be current. There is no thread if the cache has all of the programs already. */
struct link_job *link_job_start(const struct egl *egl, struct program_cache *cache,
                                struct build_plan *plan);
bool link_job_is_done(const struct link_job *job);
/* Once it is done, puts the programs in the cache, and keeps them there for as long as the job
 * lasts. One that could not be linked is left out. */
void link_job_collect(struct link_job *job);

/* Waits for its thread, which stops after the program that it is working on. */
void link_job_destroy(struct link_job *job);

/* Destroys jobs that are no longer wanted, each once its thread has ended. */
struct link_reaper {
    struct link_job **jobs;
    int count;
    struct timer timer;
};

void link_reaper_init(struct link_reaper *reaper, sd_event *loop);
/* Waits for no thread. If one is left, egl_shut_down says so. */
void link_reaper_finish(struct link_reaper *reaper);
/* The job makes no more use of its cache. This may change the current context. */
void link_reaper_add(struct link_reaper *reaper, struct link_job *job);
