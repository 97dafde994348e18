#include "render/link_job.h"

#include <pthread.h>
#include <stdatomic.h>

#include "base/clock.h"
#include "base/memory.h"

static const double REAP_PERIOD = 0.05;

struct link_job {
    struct program_cache *cache;
    struct build_plan *plan;
    struct program *cached[PASS_LIMIT]; /* of which the job is a user */

    /* The thread's own, until it is done. */
    struct egl egl;
    bool is_wanted[PASS_LIMIT];
    struct program *linked[PASS_LIMIT];

    pthread_t thread;
    bool has_thread;
    atomic_bool is_abandoned, is_done;
};

static void *run(void *context)
{
    struct link_job *job = context;
    egl_use(&job->egl);
    for (int i = 0; i < job->plan->pass_count && !atomic_load(&job->is_abandoned); i++)
        if (job->is_wanted[i])
            job->linked[i] = program_link(&job->plan->passes[i].text);
    eglReleaseThread();
    atomic_store(&job->is_done, true);
    return NULL;
}

static bool repeats_earlier_pass(const struct build_plan *plan, int index)
{
    for (int i = 0; i < index; i++)
        if (program_text_equal(&plan->passes[i].text, &plan->passes[index].text))
            return true;
    return false;
}

struct link_job *link_job_start(const struct egl *egl, struct program_cache *cache,
                                struct build_plan *plan)
{
    struct link_job *job = xcalloc(1, sizeof *job);
    job->cache = cache;
    job->plan = build_plan_ref(plan);
    bool has_work = false;
    for (int i = 0; i < plan->pass_count; i++) {
        job->cached[i] = program_find(cache, &plan->passes[i].text);
        job->is_wanted[i] = !job->cached[i] && !repeats_earlier_pass(plan, i);
        has_work |= job->is_wanted[i];
    }
    job->has_thread = has_work && egl_open_shared(&job->egl, egl) &&
                      pthread_create(&job->thread, NULL, run, job) == 0;
    return job;
}

bool link_job_is_done(const struct link_job *job)
{
    return !job->has_thread || atomic_load(&job->is_done);
}

static void join(struct link_job *job)
{
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    job->has_thread = false;
}

void link_job_collect(struct link_job *job)
{
    join(job);
    egl_close(&job->egl);
    for (int i = 0; i < job->plan->pass_count; i++) {
        if (job->linked[i])
            job->cached[i] = program_adopt(job->cache, job->linked[i]);
        job->linked[i] = NULL;
    }
}

/* Releases the cache, and asks the thread to stop. */
static void abandon(struct link_job *job)
{
    atomic_store(&job->is_abandoned, true);
    for (int i = 0; i < job->plan->pass_count; i++) {
        program_release(job->cached[i]);
        job->cached[i] = NULL;
    }
    job->cache = NULL;
}

/* The screen's context may be gone, so what was never collected is deleted in the job's own. */
void link_job_destroy(struct link_job *job)
{
    abandon(job);
    join(job);
    for (int i = 0; i < job->plan->pass_count; i++) {
        if (!job->linked[i])
            continue;
        egl_use(&job->egl);
        program_destroy(job->linked[i]);
    }
    egl_close(&job->egl);
    build_plan_unref(job->plan);
    free(job);
}

static void reap(void *context)
{
    struct link_reaper *reaper = context;
    for (int i = reaper->count - 1; i >= 0; i--) {
        if (link_job_is_done(reaper->jobs[i])) {
            link_job_destroy(reaper->jobs[i]);
            reaper->jobs[i] = reaper->jobs[--reaper->count];
        }
    }
    if (reaper->count)
        timer_set(&reaper->timer, clock_monotonic() + REAP_PERIOD);
}

void link_reaper_init(struct link_reaper *reaper, sd_event *loop)
{
    *reaper = (struct link_reaper){0};
    timer_init(&reaper->timer, loop, PRIORITY_CLIENT, reap, reaper);
}

void link_reaper_finish(struct link_reaper *reaper)
{
    reap(reaper);
    timer_finish(&reaper->timer);
    free(reaper->jobs);
}

void link_reaper_add(struct link_reaper *reaper, struct link_job *job)
{
    abandon(job);
    *APPEND(reaper->jobs, reaper->count) = job;
    reap(reaper);
}
